import fc from 'fast-check';
import { LogBuilder, logOf, unmonitored } from 'sluice-pm/sdk';
import { RULES } from '../../../../plugins/formats/xes/issues.js';
import { readXes } from '../../../../plugins/formats/xes/read-xes.js';
import { writeXes } from '../../../../plugins/formats/xes/write-xes.js';
import { logsEqual } from '../../../../plugins/logs/editing/log-equal.js';
import { memoryFile } from '../../../support/input-file.js';
import { anyLog, mutants, recorder, survive, traces, written } from '../../../support/logs.js';

const read = (content, options?, size?) => readXes(memoryFile(content, 'test.xes', size), options);
const issuesOf = ({ issues }) => issues.of('conforming', 'strict').first;
const write = (log, context = recorder()) => written((file) => writeXes(log, file, context));
const extension = (prefix) =>
  `<extension name="${prefix}" prefix="${prefix}" uri="http://www.xes-standard.org/${prefix}.xesext"/>`;
const xes = (body, root = 'xes.version="1849.2016" xes.features="nested-attributes"') =>
  `<log ${root}>${['concept', 'time', 'org'].map(extension).join('')}\n${body}\n</log>`;
const inEvent = (attributes) => xes(`<trace><event>${attributes}</event></trace>`);
const firstEvent = async (attributes, options?) => (await read(inEvent(attributes), options)).log.eventAt(0);

const BREACHES = {
  version: [xes('', ''), 1],
  element: [xes('<trace><trace/></trace>'), 2],
  order: [xes(`<trace/>\n${extension('cost')}`), 3],
  declaration: [xes('<global scope="log"/>'), 2],
  key: [inEvent('<int value="1"/>'), 2],
  value: [inEvent('<boolean key="ok" value="NA"/>'), 2],
  'unique-key': [inEvent('<int key="n" value="1"/>\n<int key="n" value="2"/>'), 3],
  global: [xes('<global><int key="n" value="0"/></global><trace>\n<event>\n</event></trace>'), 3],
  'extension-type': [inEvent('<int key="org:resource" value="112"/>'), 2],
  'xml-attribute': [xes('<trace id="1"/>'), 2],
  namespace: [xes('', 'xes.version="1.0" xmlns="http://code.deckfour.org/xes"'), 1],
  text: [xes('<trace>\nhello</trace>'), 3],
  container: [inEvent('<container key="c"/>'), 2],
  'list-values': [inEvent('<list key="l"><int key="n" value="1"/></list>'), 2],
  'nesting-feature': [xes('<int key="a" value="1">\n<int key="b" value="2"/></int>', 'xes.version="1.0"'), 3],
  zone: [inEvent('<date key="d" value="2024-03-01T09:30:00"/>'), 2],
  classifier: [xes('<classifier name="c" keys="concept:name"/><trace><event/></trace>'), 2],
  'undeclared-extension': [inEvent('<float key="cost:total" value="1"/>'), 2],
};

test.each(Object.keys(RULES))('the rule %s is reported with its line, and mended on export', async (rule) => {
  const [text, line] = BREACHES[rule];
  const result = await read(text);
  expect(issuesOf(result)).toMatchObject([{ rule, line }]);
  const refuses = (mode) => {
    try {
      result.issues.enforce(mode, 'test.xes', recorder());
      return false;
    } catch {
      return true;
    }
  };
  expect(['lenient', 'conforming', 'strict'].map(refuses)).toEqual([false, RULES[rule] === 'conforming', true]);
  const again = await read(write(result.log));
  expect(issuesOf(again).map((issue) => issue.rule)).toEqual(rule === 'container' ? [rule] : []);
  expect(logsEqual(result.log, again.log, unmonitored).status).toBe('holds');
});

test('lenient mode shows the first ten issues, and how many more there are', async () => {
  const { issues } = await read(xes(`<trace>${'\n<event><int key="n" value="x"/></event>'.repeat(25)}</trace>`));
  const context = recorder();
  issues.enforce('lenient', 'test.xes', context);
  expect(context.warnings).toHaveLength(11);
  expect(context.warnings[9]).toMatch(/^test.xes, line 12: "x" is no int/);
  expect(context.warnings[10]).toBe('test.xes: 15 more issues.');
});

test('values are read with their types, on the first sight of a tag and on later ones', async () => {
  const attributes = `<int key="big" value="9223372036854775807"/><float key="f" value="-INF"/><id key="i" value="007"/>
    <boolean key="b" value="TRUE"/><boolean key="na" value="NA"/><date key="d" value="2024-03-01T09:30:00.1234567-03:30"/>`;
  const { log } = await read(xes(`<trace>${`<event>${attributes}</event>`.repeat(4)}</trace>`));
  for (const event of log.caseAt(0).events) {
    expect(event.allAttributes()).toEqual([
      { key: 'big', type: 'int', value: 2n ** 63n - 1n },
      { key: 'f', type: 'float', value: Number.NEGATIVE_INFINITY },
      { key: 'i', type: 'id', value: '007' },
      { key: 'b', type: 'boolean', value: true },
      { key: 'na', type: 'string', value: 'NA' },
      { key: 'd', type: 'date', value: new Date('2024-03-01T13:00:00.123Z'), offset: -210, nanos: 456_700 },
    ]);
  }
});

test('a value that breaks a rule is kept', async () => {
  expect(
    (await firstEvent('<int key="n" value="1"/><int key="n" value="2"/><int key="n" value="3"/>')).attributes,
  ).toEqual({ n: 3, 'n#1': 1, 'n#2': 2 });
  expect((await firstEvent('<date key="time:timestamp" value="2024-02-31T00:00:00Z"/>')).attributes).toEqual({
    'time:timestamp#1': '2024-02-31T00:00:00Z',
  });
  expect((await firstEvent('<string key="time:timestamp" value="2024-02-03 04:05"/>')).time).toEqual(
    new Date('2024-02-03T04:05Z'),
  );
  expect((await firstEvent('<float key="org:resource" value="nan"/>')).resource).toBeUndefined();
});

test('a time without a zone is in the zone that is named', async () => {
  const event = await firstEvent('<date key="time:timestamp" value="2024-07-01T12:00:00"/>', {
    timezone: 'Europe/Berlin',
  });
  expect(event.time).toEqual(new Date('2024-07-01T10:00Z'));
});

test('empty logs and cases, unnamed cases and prefixed elements are read', async () => {
  expect((await read('<log/>')).log.caseCount).toBe(0);
  const prefixed =
    '<x:log xmlns:x="urn:x"><x:trace/><x:trace><x:event><x:string key="concept:name" value="a"/></x:event></x:trace></x:log>';
  expect(traces((await read(prefixed)).log)).toEqual(['1: ', '2: a']);
  await expect(read('<html><body/></html>')).rejects.toThrow(/line 1: this is a web page/);
});

test.each([
  ['UTF-8 with a mark', 'UTF-8', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', 'UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', 'UTF-16', (text) => Buffer.from(text, 'utf16le').swap16()],
  ['Latin-1', 'ISO-8859-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-8 that is declared as Latin-1', 'ISO-8859-1', (text) => Buffer.from(text)],
])('%s is read', async (_, declared, encode) => {
  const text = `<?xml version="1.0" encoding="${declared}"?>${inEvent('<string key="concept:name" value="Prüfung"/>')}`;
  expect((await read(encode(text), {}, 7)).log.activities).toEqual(['Prüfung']);
});

test('bytes that are not UTF-8 are refused with their line, and encoding= reads them', async () => {
  const bytes = Buffer.from(inEvent('<string key="concept:name" value="Prüfung"/>'), 'latin1');
  await expect(read(bytes)).rejects.toThrow(/line 2: the text is not valid UTF-8[\s\S]*encoding=/);
  expect((await read(bytes, { encoding: 'windows-1252' })).log.activities).toEqual(['Prüfung']);
});

test('any log is written as strict XES and comes back the same, zones included', async () => {
  const property = fc.asyncProperty(anyLog(2), async (log) => {
    const text = write(log);
    const again = await read(text, {}, 100);
    expect(issuesOf(again)).toEqual([]);
    expect(logsEqual(log, again.log, unmonitored).toJSON()).toMatchObject({ status: 'holds' });
    for (let row = 0; row < log.eventCount; row++) {
      for (const { key, offset } of log.eventAttributes.attributes(row)) {
        expect(again.log.eventAttributes.attribute(row, key).offset ?? 0).toBe(offset ?? 0);
      }
    }
  });
  await fc.assert(property, { seed: 4, numRuns: 150 });
});

test('globals, classifiers with quoted keys and other extensions survive a round trip', async () => {
  const own = '<string key="my key" value="x"/><string key="concept:name" value="a"/>';
  const { log } = await read(
    xes(`<extension name="Lab" prefix="lab" uri="urn:lab"/><global scope="event">${own}</global>
      <global scope="trace"><int key="size" value="-1"/></global><classifier name="By size" scope="trace" keys="size"/>
      <classifier name="Quoted" keys="'my key' concept:name"/><classifier name="Older" keys="concept:name my key"/>
      <trace><int key="size" value="1"/><event>${own}</event></trace>`),
  );
  expect(log.header.classifiers.map(({ keys }) => keys)).toEqual([
    ['size'],
    ['my key', 'concept:name'],
    ['concept:name', 'my key'],
  ]);
  expect((await read(write(log))).log.header).toEqual(log.header);
});

test('a log from elsewhere is made strict, with a warning for each change', async () => {
  const builder = new LogBuilder();
  builder.events.writer('n').attribute({ key: 'n', type: 'int', value: 1 }, { key: 'n', type: 'int', value: 2 });
  builder.endEvent({ 'concept:name': 'a\x01', 'org:resource': 7, 'time:timestamp': 'soon', 'cost:total': 3 });
  builder.endCase();
  const context = recorder();
  const again = await read(write(builder.finish(), context));
  expect(issuesOf(again)).toEqual([]);
  expect(again.log.eventAt(0).attributes).toEqual({
    'concept:name': 'a\uFFFD',
    'org:resource': '7',
    'time:timestamp#1': 'soon',
    'cost:total': 3,
    n: 2,
    'n#1': 1,
  });
  expect(context.warnings).toHaveLength(3);
});

test('a log with more kinds of tag than the scanner remembers is read', async () => {
  const events = Array.from(
    { length: 25_000 },
    (_, index) => `<event><int key="n" value="${index}" a="${index >> 1}"/></event>`,
  );
  const { log } = await read(xes(`<trace>${events.join('')}</trace>`));
  expect(log.caseAt(0).events.every((event, index) => event.get('n') === index)).toBe(true);
});

test('a damaged file ends in a log or in an error that names it', async () => {
  const event = { 'concept:name': 'a', 'time:timestamp': new Date(0), n: 1, f: 0.5, l: [1, 2], c: { b: true } };
  const sample = write(logOf([[event, event, event], [event]]));
  const counts = await survive(mutants(sample, 1500), 'test.xes', async (bytes) => {
    const { log } = await read(bytes, {}, 300);
    expect(issuesOf(await read(write(log))).filter(({ rule }) => rule !== 'container')).toEqual([]);
    return log;
  });
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(50);
});

test.each([
  [(at) => `<trace><int key="k${at}" value="1"/></trace>`, /more than 20000 different keys/],
  [(at) => `<extension name="x" prefix="p${at}" uri="urn:x"/>`, /more than 20000 extensions/],
])('endless keys or declarations are refused (%#)', async (element, message) => {
  await expect(read(xes(Array.from({ length: 20_010 }, (_, at) => element(at)).join('')))).rejects.toThrow(message);
});
