import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { InputError } from 'sluice-pm/sdk';
import { MAX_DEPTH, MAX_TAG_BYTES, Scanner } from '../../../../plugins/formats/xes/scanner/scanner.js';
import { mutants } from '../../../support/logs.js';

const EVENT = `<event>\r\n\t<string key="concept:name" value="a &amp; b"/><int value='7' key='n' />\n</event>`;
const DOCUMENT = `<?xml version="1.0" encoding="UTF-8"?>
<!-- a <comment> --><?tool note?>
<x:log xmlns:x="urn:x" note='say "hi" > there'>
${[EVENT, EVENT, EVENT, EVENT.replace('a &amp; b', 'Prüfung 東&#x1F600;&#10;'), EVENT.replace('a &amp; b', 'two\r\nlines\t')].join('\r')}
<string key="k"
  value="v"></string ><![CDATA[<raw>]]> text &lt;
${EVENT}${EVENT}</x:log>
`;

function scan(pieces) {
  const heard = [];
  const scanner = new Scanner('test.xes', {
    open(shape, value, line) {
      heard.push([
        shape.name,
        { ...Object.fromEntries(shape.attributes), ...(shape.hasValue && { value: value.text() }) },
        line,
      ]);
      if (shape.form === 'empty') heard.push('close');
    },
    close: () => heard.push('close'),
    text() {},
  });
  for (const piece of pieces) scanner.write(piece);
  scanner.end();
  return heard;
}

function bySaxes(bytes) {
  const [heard, parser] = [[], new SaxesParser()];
  let line = 0;
  parser.on('opentagstart', () => {
    line = parser.line - Number(parser.column === 0);
  });
  parser.on('opentag', ({ name, attributes }) => heard.push([name, { ...attributes }, line]));
  parser.on('closetag', () => heard.push('close'));
  parser.write(new TextDecoder('utf-8', { fatal: true }).decode(bytes)).close();
  return heard;
}

function outcome(read, expectedError = Object) {
  try {
    return read();
  } catch (error) {
    if (expectedError === Object || error instanceof expectedError) return 'refused';
    throw error;
  }
}

const bytes = Buffer.from(DOCUMENT);
const cutAt = (whole, cuts) => [0, ...cuts].map((from, index) => whole.subarray(from, cuts[index]));

test('it agrees with saxes on tags, values and lines, wherever the input is split', () => {
  const expected = bySaxes(bytes);
  expect(expected).toHaveLength(46);
  for (let cut = 0; cut <= bytes.length; cut++) expect(scan(cutAt(bytes, [cut]))).toEqual(expected);
  expect(scan([...bytes].map((byte) => Buffer.of(byte)))).toEqual(expected);
  const cuts = fc.array(fc.nat(bytes.length)).map((list) => list.sort((a, b) => a - b));
  fc.assert(
    fc.property(cuts, (list) => void expect(scan(cutAt(bytes, list))).toEqual(expected)),
    { seed: 1 },
  );
});

test('it accepts and refuses the same damaged documents as saxes', () => {
  let refused = 0;
  for (const mutant of mutants(bytes, 4000)) {
    // saxes lets an instruction's "?" be followed by anything.
    if (/<\?[\w.:-]+\?[^>]/.test(mutant.toString())) continue;
    const expected = outcome(() => bySaxes(mutant));
    const found = outcome(() => scan(cutAt(mutant, [(refused * 37) % (mutant.length + 1)])), InputError);
    expect([mutant.toString(), found]).toEqual([mutant.toString(), expected]);
    if (expected === 'refused') refused++;
  }
  expect(refused).toBeGreaterThan(1000);
  expect(refused).toBeLessThan(3900);
});

test.each([
  ['<log>\n<a>\n</b>', /line 3: <\/b> comes where <a> is open/],
  ['<log>\n\n<a value="R&D"/></log>', /line 3: an "&" starts no reference[\s\S]*&amp;/],
  ['<log>\r\n<a value="x', /line 2: the file ends inside <log>/],
  ['<log/>\n<log/>', /line 2: a second root/],
  ['<!DOCTYPE log [\n<!ENTITY a "b">]><log/>', /line 1: the DOCTYPE declares entities/],
  ['<!DOCTYPE log SYSTEM "other.dtd">\n<log a="&outside;"/>', /line 2: &outside; is no entity/],
  ['<a>'.repeat(MAX_DEPTH + 1), /nest more than 256 deep/],
])('%j is refused with its line', (text, message) => {
  expect(() => scan([Buffer.from(text)])).toThrow(message);
});

test('an endless value is refused as soon as it passes the limit', () => {
  let given = 0;
  function* endless() {
    yield Buffer.from('<log><string value="');
    for (; ; given += 1 << 22) yield Buffer.alloc(1 << 22, 'x');
  }
  expect(() => scan(endless())).toThrow(/longer than 16 MB/);
  expect(given).toBeLessThanOrEqual(MAX_TAG_BYTES);
});
