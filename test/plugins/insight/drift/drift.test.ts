import { join } from 'node:path';
import { findDrift } from 'sluice-pm/plugins/drift';
import { logOf } from 'sluice-pm/sdk';
import { changeBlocks } from '../../../../plugins/insight/drift/display.js';
import { claims } from '../../../support/claims.js';
import { folderWith, hostIn, plain, ROOT } from '../../../support/command.js';
import { recorder } from '../../../support/logs.js';
import { seeds } from '../../../support/models.js';

const noisy = (random) => seeds(3).map(() => `n${Math.floor(random() * 5)}`);

test('a change and its return are found at their cases, in whatever order the log has them', () => {
  const log = claims(3000, 1, ({ index, random }) => [
    'a',
    index >= 1111 && index < 1500 ? 'new' : 'old',
    'b',
    ...noisy(random),
  ]);
  const { points } = findDrift(log.selectCases(seeds(3000).reverse()), {}, recorder());
  expect(points.map(({ index, time }) => [index, (time - Date.UTC(2024, 0, 1)) / 3_600_000])).toEqual([
    [1111, 1111],
    [1500, 1500],
  ]);
  expect(points[0].paths.map(({ from, to, change }) => `${from} ${to} ${change}`).sort()).toEqual([
    'a new came',
    'a old went',
    'new b came',
    'old b went',
  ]);
});

test('a change in frequency is found near its place', () => {
  const log = claims(2000, 2, ({ index, random }) => [
    'a',
    random() < (index < 800 ? 0.3 : 0.6) ? 'x' : 'y',
    ...noisy(random),
  ]);
  expect(findDrift(log, {}, recorder()).points.map(({ index }) => Math.abs(index - 800) < 50)).toEqual([true]);
});

test('none of 30 steady processes changes', () => {
  const logs = seeds(30).map((seed) => claims(500, seed, ({ random }) => noisy(random)));
  expect(logs.flatMap((log) => findDrift(log, {}, recorder()).points)).toEqual([]);
});

test('cases that the end of the log cuts short are no change', () => {
  const log = claims(1000, 3, ({ index }) => (index < 800 ? ['a', ['b', 210]] : ['a']));
  expect(findDrift(log, {}, recorder()).points).toEqual([]);
});

test("the example's change is found, though it lies within a long case's duration of the log's start", async () => {
  const host = await hostIn(join(ROOT, 'docs/examples'));
  const { points, compared } = (await host.chain('read example.xes | drift')).drift;
  expect(points.map(({ time }) => time.toISOString().slice(0, 10))).toEqual(['2024-02-05']);
  expect(compared.warmUp).toBeUndefined();
});

describe('the view says what was passed over', () => {
  const textOf = (log) =>
    changeBlocks(findDrift(log, {}, recorder()))
      .map(({ text }) => text)
      .join(' ');
  const day = (days) => new Date(Date.UTC(2024, 0, 1) + days * 86_400_000);

  test('in an extract of the cases that ended in a period, whose first cases are all slow', () => {
    const cases = seeds(2000).map((index) => ({ start: index / 10, days: index % 4 === 0 ? 40 : 1 }));
    const log = logOf(
      cases
        .filter(({ start, days }) => start + days >= 40)
        .map(({ start, days }) => [
          { 'concept:name': 'Apply', 'time:timestamp': day(start) },
          { 'concept:name': days > 1 ? 'Review' : 'Skim', 'time:timestamp': day(start + days / 2) },
          { 'concept:name': 'Pay', 'time:timestamp': day(start + days) },
        ]),
    );
    expect(textOf(log)).toMatch(
      /no change beyond what chance explains, after 2024-02-09.*Passed over: .* up to 2024-02-09/,
    );
  });

  test('in a log of too few cases', () =>
    expect(textOf(claims(30, 1, () => ['a', 'b']))).toMatch(/^There are too few/));
});

test('a few odd cases at the end of a short log do not make all others look cut short', () => {
  const log = claims(500, 1, ({ index }) =>
    index < 490 ? ['Call', ['Close', index % 10 ? 1 : 490]] : ['Mail', 'Close'],
  );
  expect(findDrift(log, {}, recorder()).compared.cases).toBeGreaterThan(450);
});

test('a log without times is told of order=log', () => {
  const log = logOf(seeds(200).map((index) => [index < 90 ? 'a' : 'b']));
  expect(() => findDrift(log, {}, recorder())).toThrow('order=log');
  expect(findDrift(log, { order: 'log' }, recorder())).toMatchObject({
    points: [{ index: 90, time: null }],
    periods: null,
  });
});

test('each week has its arrivals, open cases, duration and fitness', async () => {
  const csv = 'case,activity,time\n1,a,2024-01-01\n1,b,2024-01-03\n2,a,2024-01-07\n2,b,2024-01-15\n3,a,2024-01-16\n';
  const host = await hostIn(folderWith({ 'l.csv': csv }));
  const { trend } = plain(await host.chain(`read l.csv | parse-tree text="->( 'a', 'b' )" | align | trend`));
  expect(trend.map(Object.values)).toEqual([
    ['2024-01-01', 2, 1, 1, 5 * 86_400, 5 * 86_400, 1],
    ['2024-01-08', 0, 0, 1, null, null, null],
    ['2024-01-15', 1, 2, 0, 0, 0, expect.closeTo(2 / 3)],
  ]);
});
