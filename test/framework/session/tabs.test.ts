import { folderWith, xesOf } from '../../support/command.js';
import { ref, tabOf, workbenchIn } from '../../support/workbench.mjs';

async function twoTabs() {
  const server = await workbenchIn(
    folderWith({ 'a.xes': xesOf(['ab', 'ac']), 'b.xes': xesOf(['xy', 'xz']) }),
    'a.xes',
    'b.xes',
  );
  return [await tabOf(server, 'left'), await tabOf(server, 'right')];
}
const keeping = (activity, on) => ({ op: 'add', use: 'filter-cases', args: { contains: [activity] }, on: ref(on) });

test('a filter, an export and an undo are about the tab that asked, whatever the other has done', async () => {
  const [left, right] = await twoTabs();
  await right.scene('log2.log');
  await left.edit(keeping('b', 'log1.log'));
  await right.edit(keeping('z', 'log2.log'));
  expect(right.state.chain).toBe('read a.xes | filter-cases contains=b | read b.xes | filter-cases contains=z');
  const { text } = await left.save('out.csv', { what: 'object', format: 'csv', object: ref('log1.log') });
  expect(
    text
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((row) => row.split(',')[1]),
  ).toEqual(['a', 'b']);
  expect((await left.edit({ op: 'undo' })).state.chain).toBe('read a.xes | read b.xes | filter-cases contains=z');
  expect(await right.look()).toMatchObject({ canUndo: true, canRedo: false });
  expect((await left.edit({ op: 'redo' })).state.chain).toContain('contains=b');
});

test('a form that was left open changes nothing, once its step has been changed or replaced', async () => {
  const [left, right] = await twoTabs();
  await left.edit(keeping('b', 'log1.log'));
  await right.look();
  await right.edit({ op: 'remove', name: 'filter1' });
  await right.edit(keeping('z', 'log2.log'));
  await expect(left.edit({ op: 'change', name: 'filter1', args: { contains: ['c'] } })).rejects.toThrow(
    /409 .*"filter1" has been changed or replaced/,
  );
  await expect(left.edit({ op: 'remove', name: 'filter1' })).rejects.toThrow('409');
  expect((await left.look()).chain).toBe('read a.xes | read b.xes | filter-cases contains=z');
  left.state.id = 'another';
  await expect(left.edit({ op: 'undo' })).rejects.toThrow('409');
});

test('an undo that would take away what another tab has built on is refused', async () => {
  const [left, right] = await twoTabs();
  await left.edit({ op: 'add', use: 'inductive-miner', on: ref('log1.log') });
  await right.look();
  await right.edit({ op: 'add', use: 'align', on: ref('tree1.tree') });
  await expect(left.edit({ op: 'undo' })).rejects.toThrow('another tab');
  expect((await left.look()).chain).toContain('align');
});

test("a report of two logs names each step's input, and heads filtered figures with their filters", async () => {
  const [left] = await twoTabs();
  await left.edit(keeping('b', 'log1.log'));
  await left.edit({ op: 'add', use: 'variants', on: ref('log1.log') });
  const { text } = await left.save('report.html', { what: 'report' });
  const headings = [...text.matchAll(/<h2>.*?<code>(.*?)<\/code>/g)].map(([, step]) => step);
  expect(headings).toEqual([
    'read a.xes | filter-cases contains=b as filter1',
    'read b.xes',
    'variants log=@filter1.log',
  ]);
  expect(/<p class="chain".*/.exec(text)[0]).toContain('variants log=@filter1.log');
});

test('the sides of a comparison are named by their files, also after they are swapped', async () => {
  const [left] = await twoTabs();
  const { turn } = await left.edit({
    op: 'add',
    use: 'compare-logs',
    inputs: { log: ref('log1.log'), other: ref('log2.log') },
  });
  const { name, args } = await left.step(turn.object.step);
  expect(await left.text(`${name}.${turn.object.port}`)).toMatch(/a\.xes.*b\.xes/);
  await left.edit({ op: 'change', name, args, inputs: { log: ref('log2.log'), other: ref('log1.log') } });
  expect((await left.step(name)).args).toEqual({ name: 'b.xes', otherName: 'a.xes' });
});

test("the page's routes are left out of the OpenAPI description, and the released ones are in it", async () => {
  const { paths } = (await (await workbenchIn(folderWith())).send('GET', '/api/openapi.json')).json;
  expect(Object.keys(paths).filter((path) => path.startsWith('/api/page'))).toEqual([]);
  expect(paths['/api/workbench/state'].get.deprecated).toBe(true);
});
