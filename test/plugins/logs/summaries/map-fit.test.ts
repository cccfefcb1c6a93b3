import { seededRandom } from 'sluice-pm/sdk';
import { packCells, SCREEN } from '../../../../plugins/logs/summaries/pack-cells.js';
import { claims } from '../../../support/claims.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { seeds } from '../../../support/models.js';

const viewOf = async (step, args) => (await (await hostIn(folderWith())).run(step, args)).view;
const heaviest = ({ edges }) => edges.reduce((a, b) => ((b.weight ?? 0) > (a.weight ?? 0) ? b : a));
// Four cases lie for a month before "Appeal", and all wait two days or so before "Pay".
const WAITS = claims(400, 1, ({ index, random }) => [
  'Apply',
  'Check',
  ...(index < 4 ? [['Appeal', 720]] : []),
  'Grant',
  ['Pay', 96 * random()],
]);

test('a chain longer than the room is folded, with each link to a neighbouring cell', () => {
  const links = seeds(11).map((from) => ({ from, to: from + 1, weight: 1 }));
  const cells = packCells(12, links, SCREEN);
  const steps = links.map(({ from, to }) => [
    cells[to].row - cells[from].row,
    Math.abs(cells[to].column - cells[from].column),
  ]);
  expect(steps.filter(([down, across]) => down < 0 || down > 1 || across > 1)).toEqual([]);
});

test('any graph gets cells of its own within the room, and the same ones each time', () => {
  for (const seed of seeds(10)) {
    const random = seededRandom(seed);
    const links = seeds(25).map(() => ({
      from: Math.floor(random() * 16),
      to: Math.floor(random() * 16),
      weight: random(),
    }));
    const cells = packCells(16, links, SCREEN);
    expect(new Set(cells.map(({ row, column }) => `${row} ${column}`)).size).toBe(16);
    expect(cells.every(({ row, column }) => row < SCREEN.rows && column < SCREEN.columns)).toBe(true);
    expect(packCells(16, links, SCREEN)).toEqual(cells);
  }
});

test('the activities of the opening map keep their cells as the sliders move down, or for paths', async () => {
  const log = claims(100, 2, ({ random }) =>
    seeds(40).flatMap((step) => (random() < 1 - step / 60 ? `step ${step}` : [])),
  );
  const cellsAt = async (settings) =>
    (await viewOf('process-map', { log, ...settings })).blocks[0].graph.nodes.map(({ id, at }) => ({ id, at }));
  const opening = await cellsAt({});
  expect(await cellsAt({ paths: 100, show: 'waiting' })).toEqual(opening);
  expect(opening).toEqual(expect.arrayContaining(await cellsAt({ activities: 20 })));
});

test.each(['mean', 'median', 'total'])(
  'by the %s, the heaviest path is the one that the caption names',
  async (aggregate) => {
    const [live] = (await viewOf('process-map', { log: WAITS, show: 'waiting', aggregate })).blocks;
    const { dfg } = await (await hostIn(folderWith())).run('dfg', { log: WAITS, show: 'time', aggregate });
    const [reported] = (await viewOf('dfg-view', { dfg })).blocks[0].tabs[0].blocks;
    for (const { graph, caption } of [live, reported]) {
      expect(caption).toMatch(/The most waiting .* is from “Grant” to “Pay”/);
      expect(heaviest(graph).tooltip).toMatch(/^Grant → Pay/);
    }
  },
);

test('activities and paths tell their cases, events and waits', async () => {
  const log = claims(4, 1, ({ index }) => ['a', ['b', index === 0 ? 9 : 1], ...(index < 2 ? [['b', 2]] : [])]);
  const { nodes, edges } = (await viewOf('process-map', { log })).blocks[0].graph;
  expect([...nodes, ...edges].map(({ tooltip }) => tooltip)).toEqual(
    expect.arrayContaining([
      'b\n6 times, in 4 cases (100%)\nLast on the map in 4 cases\nWait on the paths to it: total 16 h',
      'a → b\n4 times, in 4 cases (100%)\nWait: median 1 h, mean 3 h, total 12 h',
      'b → b\n2 times, in 2 cases (50%)\nWait: median 2 h, mean 2 h, total 4 h',
    ]),
  );
});

test('a timer is still told when a rare activity on its path is hidden', async () => {
  const log = claims(600, 3, ({ index }) => [
    ...seeds(10).map((step) => `s${step}`),
    ...(index === 0 ? ['Odd'] : []),
    ['Close', 360],
  ]);
  expect((await viewOf('process-map', { log })).blocks[0].caption).toMatch(/11 of 12 activities.*looks like a timer/);
});
