import { censoredQuantile } from 'sluice-pm/experimental';
import { folderWith, hostIn, plain } from '../../../support/command.js';
import { extract, steady } from '../../../support/extracts.js';

const DAY = 86_400;
// Cases 3 and 4 are open. The log is taken on 1 March.
const CSV = `case,activity,time,resource
1,Order,2024-01-01,ann
1,Ship,2024-01-05,ann
1,Pay,2024-01-11,ann
2,Order,2024-01-20,ann
2,Ship,2024-01-25,ann
2,Pay,2024-02-09,ann
3,Order,2024-01-31,ann
3,Ship,2024-02-02,ann
4,Order,2024-02-20,ann
`;
const MARKED = 'read l.csv | mark-open ends=Pay asOf=2024-03-01';
let host = null;
const run = async (steps) => plain(await host.chain(`${MARKED} | ${steps}`));
const idsOf = async (filter) =>
  (await run(`filter-cases ${filter} | case-table`)).cases.map((row) => row.case).join('');
beforeEach(async () => {
  host = await hostIn(folderWith({ 'l.csv': CSV }));
});

test('an open case has no end, no duration and no remaining time', async () => {
  expect((await run('log-summary')).summary).toMatchObject({
    cases: 4,
    open: 2,
    meanSeconds: 15 * DAY,
    end: '2024-02-20T00:00:00.000Z',
  });
  expect((await run('case-table')).cases[2]).toMatchObject({ end: null, seconds: null, open: true });
  expect((await run('dfg')).dfg.ends).toEqual({ Pay: 2 });
  expect((await run('resource-profile')).profiles[0]).toMatchObject({
    caseCompletions: 2,
    averageCaseDuration: 15 * DAY,
  });
  const { features } = await run('features');
  expect(features.map((row) => row['target:remainingSeconds'])).toEqual([0, 0, null, null]);
  expect(features[2]).not.toHaveProperty('open');
  expect([await idsOf('ends=Ship'), await idsOf('maxSeconds=12d'), await idsOf('where="elapsed > 15d"')]).toEqual([
    '',
    '1',
    '23',
  ]);
});

test('an open case is no completion, and makes its month look no faster', async () => {
  expect((await run('trend period=month')).trend).toMatchObject([
    {
      period: '2024-01-01',
      arrivals: 3,
      completions: 1,
      open: 2,
      stillOpen: 1,
      meanSeconds: null,
      medianSeconds: 20 * DAY,
    },
    {
      period: '2024-02-01',
      arrivals: 1,
      completions: 1,
      open: 2,
      stillOpen: 1,
      meanSeconds: null,
      medianSeconds: null,
    },
    { period: '2024-03-01', arrivals: 0, completions: 0, open: 2 },
  ]);
});

test('models are mined from the closed cases, and only those are aligned unless all are asked for', async () => {
  expect((await run('inductive-miner')).tree.text).toBe("->( 'Order', 'Ship', 'Pay' )");
  expect((await run('inductive-miner | align')).alignments.summary).toMatchObject({ cases: 2, cost: 0 });
  expect((await run('inductive-miner | align withOpen=true')).alignments.summary).toMatchObject({ cases: 4, cost: 3 });
});

test.each(['performance-map', 'filter-slow activity=Ship seconds=0'])(
  '%s takes open cases in, and says so',
  async (step) => {
    const { map, log } = await host.chain(`${MARKED} | inductive-miner | ${step}`);
    expect(log?.caseCount ?? map.transitions.find(({ label }) => label === 'Ship').count).toBe(3);
    expect(host.messages.join('\n')).toMatch('Taken in, though they are open: 2 of 4 cases.');
  },
);

test('the ageing list has what is open, where and for how long', async () => {
  expect((await run('ageing')).ageing).toMatchObject([
    { case: '3', activity: 'Ship', ageSeconds: 30 * DAY, idleSeconds: 28 * DAY },
    { case: '4', activity: 'Order', ageSeconds: 10 * DAY, idleSeconds: 10 * DAY },
  ]);
});

test.each([
  ['within', ''],
  ['started', '4'],
  ['ended', '2'],
  ['active', '234'],
])('period=%s keeps its cases of February', async (period, ids) => {
  expect(await idsOf(`from=2024-02-01 to=2024-03-01 period=${period}`)).toBe(ids);
});

test.each(['xes', 'slog'])('the marks last through a .%s file', async (extension) => {
  await host.chain(`${MARKED} | write m.${extension}`);
  expect(plain(await host.chain(`read m.${extension} | ageing`)).ageing[0].ageSeconds).toBe(30 * DAY);
});

test('a condition marks cases too, and a column that happens to be called open does not', async () => {
  expect(
    plain(await host.chain(`read l.csv | mark-open ends=Ship,Pay where="id = '1'" | log-summary`)).summary.open,
  ).toBe(2);
  expect(plain(await host.chain('read l.csv | derive name=open value=true | log-summary')).summary).not.toHaveProperty(
    'open',
  );
});

test('on an unmarked log, the summary tells of open cases in its view alone, and a trend warns', async () => {
  const log = extract(1, steady, { cases: 600, days: 60, cut: 'end' });
  const own = await hostIn(folderWith());
  const { summary } = await own.run('log-summary', { log });
  const told = `${log.openFlags.filter(Boolean).length} of 600 cases`;
  expect(JSON.stringify((await own.run('log-summary-view', { summary })).view)).toContain(told);
  expect([JSON.stringify(summary).includes('open'), own.messages]).toEqual([false, []]);
  await own.run('trend', { log });
  expect(JSON.stringify(own.messages)).toMatch(new RegExp(`${told}.*mark-open`));
});

test('the median of running durations follows the product of the chances to go on', () => {
  // Eight, five, four and two are left at the four endings, so the share that goes on is 7/8, 7/10, 21/40 and 21/80.
  const [ended, running] = [new Float64Array([0.8, 3.1, 5.4, 9.2]), new Float64Array([1, 2.7, 7, 12.1])];
  expect([0.125, 0.3, 0.47, 0.5, 0.75].map((share) => censoredQuantile(ended, running, share))).toEqual([
    0.8,
    3.1,
    5.4,
    9.2,
    Number.NaN,
  ]);
});
