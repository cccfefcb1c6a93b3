import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { streamXml } from '../../../../plugins/formats/xml/stream.js';

const text = fc
  .array(fc.constantFrom('a', ' ', '\n', '\r\n', '\t', 'é', '😀', '>', '&amp;', '&lt;', '&#65;'), { maxLength: 3 })
  .map((all) => all.join(''));
const name = fc.constantFrom('a', 'b', 'x:c', 'é', 'aé', '__proto__', 'constructor', 'a-1');
const attributes = fc
  .uniqueArray(fc.tuple(name, fc.constantFrom('"', "'"), text, fc.constantFrom(' ', ' ', '  ', '\n')), {
    selector: ([key]) => key,
    maxLength: 3,
  })
  .map((all) => all.map(([key, quote, value, gap]) => `${gap}${key}=${quote}${value}${quote}`).join(''));
const { content } = fc.letrec((tie) => ({
  content: fc
    .array(
      fc.oneof({ maxDepth: 3 }, text, tie('element'), tie('element'), fc.constantFrom('<!-- <a> -->', '<?p <b>?>')),
      { maxLength: 4 },
    )
    .map((all) => all.join('')),
  element: fc
    .tuple(name, attributes, fc.option(tie('content'), { freq: 3 }))
    .map(([tag, rest, inner]) => (inner === null ? `<${tag}${rest} />` : `<${tag}${rest}>${inner}</${tag}>`)),
}));
const damage = fc.option(fc.tuple(fc.nat(), fc.constantFrom('', '<', '&', '"', '/', ' ', '=', '\u0001', ']]>', '\r')), {
  freq: 2,
});

function recorder() {
  const heard = [];
  return {
    heard,
    open: (tag, values, line) => heard.push([tag.replace(/.*?:/, ''), Object.entries(values), line]),
    text: (piece) => heard.push(typeof heard.at(-1) === 'string' ? heard.pop() + piece : piece),
    close: (tag) => heard.push([tag.replace(/.*?:/, '')]),
  };
}

function byParserAlone(xml) {
  const [parser, { heard, open, text, close }] = [new SaxesParser(), recorder()];
  let line = 0;
  parser.on('opentagstart', () => (line = parser.line - Number(parser.column === 0)));
  parser.on('opentag', (tag) => open(tag.name, tag.attributes, line));
  parser.on('closetag', (tag) => close(tag.name));
  parser.on('text', text);
  try {
    parser.write(xml).close();
    return heard;
  } catch {
    return `fails at line ${parser.line}`;
  }
}

test('whole or damaged, and in pieces of any size, a document reads as with the full parser alone', async () => {
  const agrees = fc.asyncProperty(content, damage, fc.integer({ min: 20, max: 400 }), async (inner, change, size) => {
    const letters = [...inner];
    if (change) letters.splice(change[0] % (letters.length + 1), 1, change[1]);
    const xml = `<root>${letters.join('')}</root>`;
    const bytes = Buffer.from(xml);
    async function* chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    }
    const handler = recorder();
    const outcome = await streamXml({ name: 'x', chunks }, handler).then(
      () => handler.heard,
      ({ message }) => `fails at line ${/line (\d+)/.exec(message)[1]}`,
    );
    expect(outcome).toEqual(byParserAlone(xml));
  });
  await fc.assert(agrees, { seed: 7, numRuns: 1500 });
});
