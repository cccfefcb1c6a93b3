import { formatValue } from 'sluice-pm/sdk';
import { folderWith, hostIn, plain, sluice } from '../../../support/command.js';

// Friday 15:00 to 16:00, then Monday 10:00 to 14:00: an hour's work, two hours' wait, and four hours' work.
const CSV = `case,activity,start,end,resource
1,a,2024-03-01T15:00,2024-03-01T16:00,ann
1,b,2024-03-04T10:00,2024-03-04T14:00,ann
`;
const HOUR = 3600;
const run = async (rest) =>
  plain(await (await hostIn(folderWith({ 'l.csv': CSV }))).chain(`read l.csv | working-hours | ${rest}`));

test.each([
  ['log-summary', ({ summary }) => summary.meanSeconds, 7 * HOUR],
  ['case-table', ({ cases }) => cases[0].seconds, 7 * HOUR],
  ['dfg', ({ dfg }) => [dfg.edges[0].waitSeconds, dfg.edges[0].meanSeconds], [2 * HOUR, 6 * HOUR]],
  [
    'inductive-miner | performance-map',
    ({ map }) => map.transitions.find(({ label }) => label === 'b'),
    { seconds: 6 * HOUR, waitSeconds: 2 * HOUR, serviceSeconds: 4 * HOUR },
  ],
  ['inductive-miner | filter-slow activity=b seconds=7h', ({ log }) => log.cases, 0],
  ['temporal-profile', ({ profile }) => profile.pairs[0].mean, 2 * HOUR],
  [
    'temporal-profile | write t.profile.json | read t.profile.json | temporal-check',
    ({ verdict }) => verdict.status,
    'holds',
  ],
  ['resource-profile', ({ profiles }) => profiles[0], { averageCaseDuration: 7 * HOUR, averageWorkload: 5 / 7 }],
  [
    'rename-activities names=\'{"b": "a"}\' | rework',
    ({ rework }) => rework[0],
    { seconds: 6 * HOUR, serviceSeconds: 4 * HOUR },
  ],
  ['rename-activities names=\'{"b": "a"}\' | batches mergeDistance=2h', ({ batches }) => batches.groups.length, 1],
  ['filter-cases maxSeconds=7h', ({ log }) => log.cases, 1],
  ["filter-cases where=\"duration = 7h and end - start = 7h and between('a', 'b') = 2h\"", ({ log }) => log.cases, 1],
  ['trend', ({ trend }) => trend[0].medianSeconds, 7 * HOUR],
  ['features', ({ features }) => features[0], { elapsedSeconds: 7 * HOUR, waitSeconds: 2 * HOUR }],
  ['merge-logs other=l.csv | trim-cases first=a | log-summary', ({ summary }) => summary.meanSeconds, 7 * HOUR],
  ['write l.slog | read l.slog | log-summary', ({ summary }) => summary.meanSeconds, 7 * HOUR],
])('%s counts working time', async (rest, pick, expected) => {
  expect({ value: pick(await run(rest)) }).toMatchObject({ value: expected });
});

test('the clock survives workers and the cache, and a holiday counts', async () => {
  const folder = folderWith({ 'l.csv': CSV });
  const chain = 'read l.csv | working-hours holidays=2024-03-01 | filter-cases contains=a |';
  const flags = ['--json', '--cache', 'cache', '--timeout', '60'];
  expect((await sluice(['run', `${chain} log-summary`, ...flags], folder)).json.summary).toMatchObject({
    meanSeconds: 5 * HOUR,
    workingHours: 'working hours (Mon–Fri, 09:00–17:00, UTC, 1 holiday)',
  });
  expect((await sluice(['run', `${chain} case-table`, ...flags], folder)).json.cases[0].seconds).toBe(5 * HOUR);
});

test.each([
  ['working-hours from=9am', 'from must be a time of day'],
  ['working-hours holidays=2024-02-30', 'A holiday must be a date'],
  ['working-hours from=17:00', 'no working time'],
  ['working-hours timezone=Europe/Nowhere', 'Nowhere'],
  ['temporal-profile | temporal-check log=l.csv', 'The profile counts working hours'],
  ['compare-logs other=l.csv', 'Give both the same working-hours'],
])('%s is refused', async (rest, message) => {
  await expect(run(rest)).rejects.toThrow(message);
});

describe('without a zone', () => {
  const hoursOf = async (rows, steps = '') => {
    const host = await hostIn(folderWith({ 'l.csv': ['case,activity,time', ...rows].join('\n') }));
    const { cases } = await host.chain(`read l.csv ${steps} | working-hours | case-table`);
    return { host, cases, hours: cases.toJSON().map(({ seconds }) => seconds / 3600) };
  };

  test('each time is read on the wall clock of its own offset', async () => {
    const tokyo = ['1,a,2024-03-04T09:00+09:00', '1,b,2024-03-04T17:00+09:00'];
    const berlin = ['2,a,2024-03-29T16:00+01:00', '2,b,2024-04-01T10:00+02:00'];
    expect((await hoursOf(tokyo)).hours).toEqual([8]);
    expect((await hoursOf([...tokyo, ...berlin])).hours).toEqual([8, 2]);
  });

  test('a case that crosses zones is warned of', async () => {
    const { host } = await hoursOf(['1,a,2024-03-04T09:00+09:00', '1,b,2024-03-04T17:00-05:00']);
    expect(JSON.stringify(host.messages)).toContain('case 1 are in several zones');
  });

  test('the zone in which the log was read counts, and a working week shows in hours', async () => {
    const { host, cases, hours } = await hoursOf(
      ['1,a,2024-03-04 09:00', '1,b,2024-03-08 17:00'],
      'timezone=Asia/Tokyo',
    );
    const [{ table }] = (await host.run('case-table-view', { cases })).view.blocks;
    expect([hours, formatValue(40 * 3600, table.columns.find(({ key }) => key === 'seconds').format)]).toEqual([
      [40],
      '40 h',
    ]);
  });
});
