import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { columnFromArray, TimeUnit, tableFromArrays, tableFromColumns, tableToIPC, timestamp } from '@uwdata/flechette';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import sqlite from 'node-sqlite3-wasm';
import { attributeText, unmonitored } from 'sluice-pm/sdk';
import { ArrowLog } from '../../../../plugins/formats/arrow-log/arrow-log.plugin.js';
import { offsetsIn } from '../../../../plugins/formats/local-time/index.js';
import { readJsonRecords } from '../../../../plugins/formats/tabular/sources/json-records.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { memoryFile } from '../../../support/input-file.js';
import { describeWith } from '../../../support/installed.js';
import { recorder, traces } from '../../../support/logs.js';
import { pythonWith } from '../../../support/python.js';

async function readFrom(folder, file, options = {}) {
  const host = await hostIn(folder);
  const { log } = await host.run('read', { file, ...options });
  return { log, traces: traces(log), said: host.messages.join('\n') };
}
const read = (name, content, options = {}) => readFrom(folderWith({ [name]: content }), name, options);
const csv = (rows, options = {}) => read('t.csv', `${rows.replaceAll(' / ', '\n')}\n`, options);
const timesOf = (log) =>
  Array.from({ length: log.eventCount }, (_, at) => attributeText(log.eventAt(at).attribute('time:timestamp')));
const zoneOf = (log) => log.attribute('sluice:timezone')?.value;

describe('SQLite is read as of its last commit', () => {
  /** The files as a crash in the middle of a transaction would leave them. The small cache makes it spill. */
  function crashed(pragmas: string) {
    const live = folderWith();
    const folder = folderWith();
    const database = new sqlite.Database(join(live, 'x.db'));
    const insert = (activity) => `with recursive n(i) as (select 1 union all select i + 1 from n where i < 3000)
      insert into events select i, '${activity}', hex(zeroblob(40)) from n`;
    database.exec(`${pragmas}; pragma cache_size = 5; create table events ("case", activity, pad); ${insert('kept')};
      begin; update events set activity = 'lost'; ${insert('lost')}`);
    for (const name of readdirSync(live).filter((each) => !each.endsWith('.lock')))
      copyFileSync(join(live, name), join(folder, name));
    database.close();
    return folder;
  }
  const query = { query: 'select * from events' };

  test.each([
    'pragma journal_mode = delete',
    'pragma journal_mode = persist',
    'pragma synchronous = off',
    'pragma page_size = 512',
    'pragma locking_mode = exclusive; pragma journal_mode = wal',
  ])('after %s, and stays as it is', async (pragmas) => {
    const folder = crashed(pragmas);
    const contents = () => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'hex')]);
    const before = contents();
    const { log } = await readFrom(folder, 'x.db', query);
    expect([log.eventCount, log.activities]).toEqual([3000, ['kept']]);
    expect(contents()).toEqual(before);
  });

  test('through a link too', async () => {
    const folder = crashed('');
    symlinkSync(join(folder, 'x.db'), join(folder, 'link.db'));
    expect((await readFrom(folder, 'link.db', query)).log.activities).toEqual(['kept']);
  });
});

describe('ties', () => {
  const DAYS = { a: 1, b: 1, c: 2, d: 2 };
  const rowsOf = (id, activities, shift = 0) =>
    [...activities].map((each) => `${id},${each},2024-03-0${DAYS[each] + shift}`);
  const table = (...rows) => ['case,activity,time', ...rows.flat()].join(' / ');

  test.each([
    ['overall', table(rowsOf(2, 'dcba', 3), rowsOf(1, 'dcba'))],
    ['within each case', table(rowsOf(1, 'dcba'), rowsOf(2, 'dcba', 3))],
    ['with cases that overlap', table(rowsOf(1, 'dc'), rowsOf(2, 'dc'), rowsOf(1, 'ba'), rowsOf(2, 'ba'))],
  ])('are read from the bottom up in a table that runs newest first %s', async (_, rows) => {
    expect((await csv(rows)).traces.sort()).toEqual(['1: a b c d', '2: a b c d']);
  });

  test('get a warning where only the order of cases shows the direction, and order=none keeps them', async () => {
    const rows = table(rowsOf(2, 'ba', 1), rowsOf(1, 'ba'));
    expect(await csv(rows)).toMatchObject({
      traces: ['2: a b', '1: a b'],
      said: expect.stringContaining('order=none'),
    });
    expect((await csv(rows, { order: 'none' })).traces).toEqual(['2: b a', '1: b a']);
  });

  test('keep their order where the newest case comes first but runs forwards, or one row is misplaced', async () => {
    expect((await csv(table(rowsOf(2, 'abcd', 3), rowsOf(1, 'abcd')))).traces).toEqual(['2: a b c d', '1: a b c d']);
    const many = Array.from({ length: 50 }, (_, id) => rowsOf(id, 'ab'));
    expect((await csv(table(...many, rowsOf('x', 'ca')))).traces[0]).toBe('0: a b');
  });
});

test.each(['A 1 ', 'A\u00a01', 'A 1\u200b'])(
  'the case %j is not taken for "A 1", but a warning names both',
  async (id) => {
    const { log, said } = await csv(`case,activity / A 1,a / "${id}",b`);
    expect([log.caseCount, said]).toEqual([2, expect.stringMatching(/"A 1" and "A.*look the same/)]);
  },
);

describe('notes under a table', () => {
  const TABLE = 'case,activity,time,cost / 1,a,2024-03-01,5 / 1,b,2024-03-02,7';

  test.each([
    ' /  / Stage history / Internal use only / Example Ltd / Page 1 of 1',
    ' / Confidential,,,',
    ' / Total,2,,12',
    ' / ,,,12',
    ' /  / Exported on:,,2024-04-01',
    ' /  / Copyright 2024 Example, Inc.',
    ' /  / Filters: open, closed, late, lost, won / Ann',
  ])('%j is left out, and named', async (footer) => {
    const { log, traces, said } = await csv(TABLE + footer);
    expect([traces, log.eventAt(0).get('cost')]).toEqual([['1: a b'], 5]);
    expect(said).toMatch(/lines? [45] .*left out as notes under the table: "/);
    expect(said).not.toContain('cut short');
  });

  test('leave no trace in the type of the first column', async () => {
    const { log } = await csv('cost,case,activity / 5,1,a / 7,1,b /  / All amounts in euros');
    expect(log.eventAt(0).get('cost')).toBe(5);
  });

  test.each([' / 2', ' /  / 2,,,', ' / ,a', ' / ,new', ' / ,,2024-03-03', ' / A note / 2,a,2024-03-03'])(
    '%j is a faulty row, and no note',
    (rest) => expect(csv(TABLE + rest)).rejects.toThrow(/line [45].*has no/),
  );

  test('an event behind an empty line stays, even without a time', async () => {
    expect((await csv(`${TABLE} /  / 2,new,,`)).traces).toEqual(['1: a b', '2: new']);
  });

  test('are left out of a worksheet too', async () => {
    const folder = folderWith({ 't.csv': 'case,activity\n1,a\n1,b\nInternal use only,x\n' });
    const host = await hostIn(folder);
    await host.chain('read t.csv | write t.xlsx');
    const parts = unzipSync(readFileSync(join(folder, 't.xlsx')));
    const name = Object.keys(parts).find((each) => each.includes('worksheets/'));
    parts[name] = strToU8(strFromU8(parts[name]).replace(/(.*)<c [\s\S]*?<\/c>/s, '$1'));
    expect(await read('t.xlsx', zipSync(parts))).toMatchObject({
      traces: ['1: a b'],
      said: expect.stringContaining('"Internal use only"'),
    });
  });
});

describe('JSON', () => {
  const EVENTS = [
    { case: 1, activity: 'a', tags: [{ name: ']' }] },
    { case: 1, activity: 'b' },
  ];

  test.each([
    [{ count: 2, events: EVENTS }, 0],
    [{ 'say "[{': '}', errors: [], data: { items: EVENTS }, next: null }, 2],
  ])('the records in %j are found, wherever the file is cut into pieces', async (document, indent) => {
    const text = JSON.stringify(document, null, indent);
    expect((await read('e.json', text)).traces).toEqual(['1: a b']);
    for (const size of [1, 2, 7])
      expect((await readJsonRecords(memoryFile(text, 'e.json', size), {}, () => {})).length).toBe(2);
  });

  test('of several lists the longest is read, with a warning, unless records= names one', async () => {
    const text = JSON.stringify({ old: [{ case: 0, activity: 'z' }], rows: EVENTS });
    expect(await read('e.json', text)).toMatchObject({
      traces: ['1: a b'],
      said: expect.stringMatching(/records=.*old/),
    });
    expect((await read('e.json', text, { records: 'old' })).traces).toEqual(['0: z']);
    await expect(read('e.json', text, { records: 'new' })).rejects.toThrow(/one of: old, rows/);
    await expect(read('e.json', text.slice(0, -1))).rejects.toThrow(/never closed/);
  });

  test('a lone event with a list in it stays one event', async () => {
    expect((await read('e.jsonl', JSON.stringify(EVENTS[0]))).traces).toEqual(['1: a']);
  });

  test('a nested key can have any role, and keeps a long id', async () => {
    const line = (name, day) =>
      `{"issue": {"id": 9007199254740993}, "is": {"a.b": {"name": "${name}"}, "at": "2024-03-0${day}"}}\n`;
    const text = line('b', 2) + line('a', 1);
    const options = { case: 'issue.id', activity: 'is.a.b.name', time: 'is.at' };
    expect((await read('e.jsonl', text, options)).traces).toEqual(['9007199254740993: a b']);
    await expect(read('e.jsonl', text, { ...options, case: 'issue.no' })).rejects.toThrow(/no column "issue.no"/);
  });
});

describe('zones', () => {
  const ROWS = 'case,activity,time / 1,a,2024-01-10 09:00 / 1,b,2024-07-10T07:00Z';

  test('every time carries the offset of a named zone, and the log its name', async () => {
    const { log } = await csv(ROWS, { timezone: 'europe/berlin' });
    expect(timesOf(log)).toEqual(['2024-01-10T09:00:00.000+01:00', '2024-07-10T09:00:00.000+02:00']);
    expect(zoneOf(log)).toBe('Europe/Berlin');
  });

  test.each([undefined, 'UTC', 'Etc/UTC', '+02:00'])('%s is no named zone', async (timezone) => {
    expect((await csv(ROWS, { timezone })).log.allAttributes()).toEqual([]);
  });

  test.each(['America/New_York', 'Australia/Lord_Howe', 'Pacific/Auckland'])(
    'the offsets of %s are those of Intl',
    (timeZone) => {
      const format = new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
      const offsetAt = offsetsIn(timeZone);
      const times = Array.from({ length: 366 * 48 }, (_, step) => Date.UTC(2024, 0, 1) + step * 1_800_000);
      const wrong = times.filter((time) => Date.parse(`${format.format(time)}Z`) !== time + offsetAt(time) * 60_000);
      expect(wrong).toEqual([]);
    },
  );

  test("a frame's zone is that of its column, or else that of the log that it was made from", async () => {
    const form = new ArrowLog();
    const { log } = await csv(ROWS, { timezone: 'Europe/Berlin' });
    const back = form.fromData(form.toData(log, { ...unmonitored, ...recorder() }), [log]);
    expect([timesOf(back), zoneOf(back)]).toEqual([timesOf(log), 'Europe/Berlin']);
    const names = tableFromArrays({ 'case:concept:name': ['1'], 'concept:name': ['a'] }).children;
    const columns = {
      'case:concept:name': names[0],
      'concept:name': names[1],
      'time:timestamp': columnFromArray([0], timestamp(TimeUnit.MILLISECOND, 'Asia/Tokyo')),
    };
    const own = form.fromData(tableToIPC(tableFromColumns(columns), { format: 'stream' }), [log]);
    expect([timesOf(own), zoneOf(own)]).toEqual([['1970-01-01T09:00:00.000+09:00'], 'Asia/Tokyo']);
  });
});

const python = pythonWith('pyarrow');
describeWith(python)('typed values that pyarrow wrote', () => {
  const folder = folderWith();
  const PROGRAM = `
import datetime as dt, decimal, pyarrow as pa, pyarrow.feather as feather, pyarrow.parquet as parquet
moments = [dt.datetime(2024, month, 10, 14, tzinfo=dt.timezone.utc) for month in (1, 7)]
line = pa.struct([('price', pa.decimal128(5, 2)), ('rates', pa.list_(pa.float32())), ('at', pa.timestamp('us', 'UTC'))])
table = pa.table({
    'case': ['1', '1'], 'activity': ['a', 'b'],
    'time': pa.array(moments, pa.timestamp('us', 'America/New_York')),
    'price': pa.array([19.99, None], pa.float32()),
    'wait': pa.array([dt.timedelta(seconds=90.5)] * 2),
    'line': pa.array([{'price': decimal.Decimal('1.25'), 'rates': [0.1], 'at': moments[0]}, None], line),
})
parquet.write_table(table, 't.parquet')
feather.write_feather(table.append_column('round', pa.array([decimal.Decimal('1.2E+4')] * 2, pa.decimal128(3, -2))), 't.arrow')`;
  beforeAll(() => void execFileSync(python, ['-c', PROGRAM], { cwd: folder }));

  test.each(['t.parquet', 't.arrow'])('%s keeps zones, short floats, durations and nested values', async (name) => {
    const { log } = await readFrom(folder, name);
    expect(timesOf(log)).toEqual(['2024-01-10T09:00:00.000-05:00', '2024-07-10T10:00:00.000-04:00']);
    expect(zoneOf(log)).toBe('America/New_York');
    expect(['price', 'wait', 'line'].map((key) => log.eventAt(0).get(key))).toEqual([
      19.99,
      90.5,
      '{"price":1.25,"rates":[0.1],"at":"2024-01-10T14:00:00.000+00:00"}',
    ]);
    const { log: moved } = await readFrom(folder, name, { timezone: 'Asia/Tokyo' });
    expect([timesOf(moved)[0], zoneOf(moved)]).toEqual(['2024-01-10T23:00:00.000+09:00', 'Asia/Tokyo']);
    await expect(readFrom(folder, name, { time: 'wait' })).rejects.toThrow(/"wait": it holds durations/);
  });

  test('a negative scale adds zeros', async () => {
    expect((await readFrom(folder, 't.arrow')).log.eventAt(0).get('round')).toBe(12_000);
  });
});
