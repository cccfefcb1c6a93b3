import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { logOf, unmonitored } from 'sluice-pm/sdk';
import { listAttributes } from '../../../../plugins/logs/inspection/attributes.js';
import { checkData } from '../../../../plugins/logs/inspection/data-quality.js';
import { folderWith, hostIn, plain, sluice } from '../../../support/command.js';

const CSV = `case,activity,time,cost,case:events
1,a,2024-03-01T09:00,1,x
1,b,2024-03-01T10:00,2.5,x
1,a,2024-03-01T12:00,,x
2,a,2024-03-02T09:00,1,
`;
const run = async (rest) => plain(await (await hostIn(folderWith({ 'l.csv': CSV }))).chain(`read l.csv | ${rest}`));

test('attributes have their types, ranges and top values', async () => {
  const { attributes } = await run('attributes');
  const top = [
    { value: 1, count: 2 },
    { value: 2.5, count: 1 },
  ];
  expect(attributes).toContainEqual({
    key: 'cost',
    level: 'event',
    type: 'float',
    present: 3,
    share: 0.75,
    distinct: 2,
    min: 1,
    max: 2.5,
    top,
  });
  expect(attributes.find(({ type }) => type === 'date')).toMatchObject({
    distinct: 4,
    max: '2024-03-02T09:00:00.000Z',
  });
});

test('values that are too many to list are still counted', () => {
  const log = logOf([Array.from({ length: 110_000 }, (_, at) => ({ id: `v${at % 105_000}` }))]);
  expect(listAttributes(log, unmonitored).rows.at(-1)).toMatchObject({ distinct: 105_000, top: [] });
});

test("a case's attribute does not replace a column of the table, through a worker and a sweep", async () => {
  const folder = folderWith({ 'l.csv': CSV });
  await sluice(['run', 'read l.csv | filter-cases ids={1,2} | case-table | write {ids}.csv', '--jobs', '2'], folder);
  expect(readFileSync(join(folder, '1.csv'), 'utf8')).toMatch(
    /^\W?case,events,start,end,seconds,repeats,case:events\s+1,3,.*,10800,1,x\s+$/,
  );
});

test("a prefix's features know nothing of later events", async () => {
  const { features } = await run('features per=prefix');
  expect(
    features.map((row) => [row.events, row['count:a'], row['count:b'], row['last:cost'], row.elapsedSeconds]),
  ).toEqual([
    [1, 1, 0, 1, 0],
    [2, 1, 1, 2.5, 3600],
    [3, 2, 1, 2.5, 10_800],
    [1, 1, 0, 1, 0],
  ]);
  expect(features[1]).toMatchObject({
    weekday: 5,
    hour: 10,
    'target:nextActivity': 'a',
    'target:remainingSeconds': 7200,
  });
  expect((await run('features maxLength=2')).features).toEqual([features[1], features[3]]);
});

test('each planted flaw is found once, and a clean log has none', () => {
  const at = (activity, minutes, more = {}) => ({
    'concept:name': activity,
    'time:timestamp': new Date(minutes * 60_000),
    'org:resource': 'r',
    ...more,
  });
  const clean = Array.from({ length: 10 }, () => [at('a', 1), at('b', 2)]);
  const flawsOf = (cases) =>
    checkData(logOf(cases), unmonitored)
      .rows.filter(({ count }) => count > 0)
      .map(({ check, count }) => [check, count]);
  expect(flawsOf(clean)).toEqual([]);
  const planted = {
    missingTime: [at('b', 0, { 'time:timestamp': undefined })],
    dateOnly: [at('c', 1440)],
    tiedTime: [at('a', 1), at('b', 1)],
    outOfOrder: [at('a', 2), at('b', 1)],
    endsBeforeStart: [at('b', 1, { start_timestamp: new Date(9e9) })],
    duplicate: [at('b', 1), at('b', 1)],
    unpairedStart: [at('b', 1, { 'lifecycle:transition': 'START' })],
    missingResource: [at('b', 1, { 'org:resource': undefined })],
    unfinished: [at('a', 1)],
    emptyCase: [],
  };
  for (const [check, events] of Object.entries(planted)) expect(flawsOf([...clean, events])).toEqual([[check, 1]]);
});
