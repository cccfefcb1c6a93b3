import { toPnml } from '../../../../plugins/formats/pnml/write-pnml.js';
import { folderWith, sluice, xesOf } from '../../../support/command.js';
import { netOf, TEXTBOOK_NET } from '../../../support/models.js';

const folder = folderWith({
  'n1.pnml': toPnml(TEXTBOOK_NET),
  'stock.pnml': toPnml(netOf('i - i,p,q', 'p,q a ', 'i b o', 'i c o,p')),
  'log.xes': xesOf(['aab', 'c', 'ba']),
});
const run = async (chain: string, ...flags: string[]) =>
  (await sluice(['run', chain, '--json', ...flags], folder)).json;

test('edits change the language as they say', async () => {
  const { traces } = await run(
    'read n1.pnml | edit-net silent=a,e removeTransitions=b,f,h removePlaces=o | mark-net final=c5 | net-language',
  );
  expect(traces).toEqual([
    ['c', 'd'],
    ['d', 'c'],
  ]);
});

test('a marking is given by places, with a count after a colon', async () => {
  const verdicts = await run('read n1.pnml | reachable marking={c5,c5:2}');
  expect(verdicts.map(({ outputs }) => outputs.verdict.status)).toEqual(['holds', 'violated']);
});

test('a net that is not block-structured is said to have no tree', async () => {
  const { status, stderr } = await sluice(['run', 'read stock.pnml | net-to-tree'], folder);
  expect([status, stderr]).toEqual([1, expect.stringContaining('not block-structured')]);
});

test('on a net with endless silent steps, align brings in the solver, with the same result on two threads', async () => {
  const one = await run('read log.xes | align net=stock.pnml', '--jobs', '1');
  expect(one.alignments.cases.map(({ cost }) => cost)).toEqual([0, 2, 0]);
  expect(await run('read log.xes | align net=stock.pnml', '--jobs', '2')).toEqual(one);
});
