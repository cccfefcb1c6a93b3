import { readXml } from 'sluice-pm/plugins/xml';
import { ProcessTree, treeHeight, treesEqual } from 'sluice-pm/sdk';
import { readPtml, toPtml } from '../../../../plugins/formats/ptml/ptml.js';
import { memoryFile } from '../../../support/input-file.js';
import { randomTree, seeds, wordsOfTree } from '../../../support/models.js';

const parse = async (xml: string) => readPtml(await readXml(memoryFile(xml)));
const read = (content: string) => parse(`<ptml><processTree root="r">${content}</processTree></ptml>`);
const child = (id: string) => `<manualTask id="${id}" name="${id}"/><parentsNode sourceId="r" targetId="${id}"/>`;

test('random trees survive a round trip', async () => {
  for (const tree of seeds(150).map((seed) => randomTree(seed))) {
    const copy = await parse(toPtml(tree));
    expect([wordsOfTree(copy, 5), treesEqual(copy, tree)]).toEqual([wordsOfTree(tree, 5), true]);
  }
});

test('the third child of a loop is its exit', async () => {
  expect((await read(`<xorLoop id="r"/>${child('a')}${child('b')}${child('c')}`)).text).toBe(
    "->( *( 'a', 'b' ), 'c' )",
  );
});

test.each([
  [`<interleaved id="r"/>${child('a')}`, '<interleaved> is not supported'],
  ['<xor id="r"/><parentsNode sourceId="r" targetId="r"/>', 'cycle'],
  ['<xor id="r"/><parentsNode sourceId="r" targetId="x"/>', '"x", which is no node'],
  [`<xorLoop id="r"/>${child('a')}`, 'a loop has 1 child.'],
])('%s is refused', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('a tree 10,000 deep survives a round trip', async () => {
  const tree = seeds(9999).reduce((inner) => ProcessTree.of('choice', ['a', inner]), ProcessTree.tau);
  expect(treeHeight(await parse(toPtml(tree)))).toBe(10_000);
});
