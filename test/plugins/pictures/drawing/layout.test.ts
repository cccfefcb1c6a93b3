import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { Graph } from 'sluice-pm/sdk';
import { Graphviz } from '../../../../plugins/pictures/drawing/layout.plugin.js';

const layout = new Graphviz();

/** The text that an SVG shows. Malformed XML throws. */
function shownText(svg) {
  const parser = new SaxesParser();
  let [tag, text] = ['', ''];
  parser.on('opentag', ({ name }) => (tag = name));
  parser.on('text', (piece) => (text += tag === 'text' ? piece : ''));
  parser.write(svg).close();
  return text.replace(/\s/g, '');
}

test('any label is drawn as the text that it is', async () => {
  const piece = fc.constantFrom(
    'a',
    '<b>',
    '&',
    '&amp;',
    '&#65;',
    '"',
    "'",
    '\\',
    '\\N',
    '\\l',
    '{',
    '|',
    '-->',
    ']]>',
    'é',
    '日本',
    '😀',
    ' ',
    '$&',
  );
  const label = fc.array(piece, { minLength: 1, maxLength: 8 }).map((pieces) => pieces.join(''));
  const isText = fc.asyncProperty(label, async (text) => {
    const graph = new Graph([{ id: text, label: text }], [{ from: text, to: text, label: text, tooltip: text }]);
    expect(shownText(await layout.toSvg(graph))).toBe(text.replace(/\s/g, '').repeat(2));
  });
  await fc.assert(isText, { seed: 4, numRuns: 60 });
});

test('a control character does not spoil the XML', async () => {
  expect(shownText(await layout.toSvg(new Graph([{ id: 'n', label: 'a\u0000\u001bb\ud800' }], [])))).toMatch(/^a.*b/);
});

test('a graph past the limit is refused', async () => {
  const nodes = Array.from({ length: 2001 }, (_, index) => ({ id: String(index) }));
  await expect(layout.toSvg(new Graph(nodes, []))).rejects.toThrow(/2,001 nodes.*limit/);
});

test('a tangle is drawn in plain layers, with every node in a place of its own and its labels as tooltips', async () => {
  const nodes = Array.from({ length: 150 }, (_, index) => ({ id: String(index), label: `n${index}` }));
  const edges = nodes.flatMap(({ id }, index) =>
    [1, 7, 31, 64, 101].map((step) => ({ from: id, to: String((index * step + 1) % 150), label: 'often' })),
  );
  const svg = await layout.toSvg(new Graph(nodes, edges));
  const places = [...svg.matchAll(/<text[^>]* (x="[^"]*" y="[^"]*")/g)].map(([, place]) => place);
  expect([new Set(places).size, svg.match(/data-node=/g).length]).toEqual([150, 150]);
  expect(svg.match(/class="edge" data-edge="\d+"><title>often/g)).toHaveLength(750);
});

test('each category has a colour of its own, and a tone wins over it', async () => {
  const nodes = [{ series: 0 }, { series: 1 }, { series: 0 }, { series: 1, tone: 'bad' }, { tone: 'bad' }];
  const svg = await layout.toSvg(
    new Graph(
      nodes.map((node, id) => ({ ...node, id: String(id) })),
      [],
    ),
  );
  const colours = [...svg.matchAll(/class="node[\s\S]*?stroke="(#\w+)"/g)].map(([, colour]) => colour);
  expect(colours.map((colour) => colours.indexOf(colour))).toEqual([0, 1, 0, 3, 3]);
});
