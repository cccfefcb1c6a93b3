import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import fc from 'fast-check';
import sqlite from 'node-sqlite3-wasm';
import { unmonitored } from 'sluice-pm/sdk';
import { sheetToLog } from '../../../../plugins/formats/tabular/building/sheet-log.js';
import { readArrow } from '../../../../plugins/formats/tabular/sources/arrow.js';
import { readJsonRecords } from '../../../../plugins/formats/tabular/sources/json-records.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { memoryFile } from '../../../support/input-file.js';
import { describeWith } from '../../../support/installed.js';
import { awkwardText, mutants, recorder, survive, traces } from '../../../support/logs.js';
import { pythonWith } from '../../../support/python.js';

async function readFrom(folder, file, options = {}) {
  const host = await hostIn(folder);
  return (await host.run('read', { file, ...options })).log;
}
const read = (name, content, options) => readFrom(folderWith({ [name]: content }), name, options);

describe('JSON', () => {
  const RECORDS = [
    '{"case": 9007199254740993, "activity": "b", "time": "2024-03-02T00:00Z", "cost": 1.234}',
    '{"activity": "a", "case": 9007199254740993, "time": "2024-03-01T00:00Z", "cost": NaN, "tags": ["}"]}',
    '{"case": 9007199254740992, "activity": "c", "time": "2024-03-01T00:00Z", "cost": null}',
  ];
  const parse = async (text, size) =>
    sheetToLog(await readJsonRecords(memoryFile(text, 'e.json', size), {}, () => {}), {}, recorder());

  test('only delimited text with one column is told to name a separator', async () => {
    await expect(read('e.json', '[{"a": 1}, {"a": 2}]')).rejects.toThrow(/with one of: "a"$/);
    await expect(read('e.csv', 'a\n1\n2\n')).rejects.toThrow(/add separator=/);
  });

  test.each([
    ['e.jsonl', RECORDS.join('\n')],
    ['e.json', `${RECORDS.join('\r\n')}\r\n`],
    ['export', RECORDS.join('\n')],
    ['e.json', `[\n${RECORDS.join(',\n')}\n]`],
  ])('records are known in %s', async (name, text) => {
    const log = await read(name, text);
    expect(traces(log)).toEqual(['9007199254740993: a b', '9007199254740992: c']);
    expect([0, 1, 2].map((index) => log.eventAt(index).get('cost'))).toEqual([undefined, 1.234, undefined]);
    expect(log.eventAt(0).get('tags')).toBe('["}"]');
  });

  test('any text survives, wherever the file is cut into pieces', async () => {
    const names = fc.array(awkwardText.filter(Boolean), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(names, fc.integer({ min: 1, max: 9 }), async (activities, size) => {
      const text = JSON.stringify(activities.map((activity) => ({ case: 1, activity })));
      expect((await parse(text, size)).caseAt(0).activities).toEqual(activities);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each([
    [`${RECORDS[0]}\n{"case": 1, "activ`, /line 2.*never closed/],
    [`[${RECORDS[0]},\n`, /list of records is never closed/],
    [`${RECORDS[0]}\n\n{"case": 1,}`, /line 3.*not valid JSON/],
    [`// events\n[${RECORDS[0]}]`, /line 1.*is not a record/],
    [`${RECORDS[0]}\n{"case": 1}`, /line 2.*no activity/],
  ])('a fault is placed: %#', (text, message) =>
    expect(read('e.json', text, { format: text[0] === '{' ? 'jsonl' : undefined })).rejects.toThrow(message),
  );

  test('damage never crashes the reader', async () => {
    const counts = await survive(mutants(RECORDS.join('\n'), 300, [...'{}[]"\\,']), 'e.json', parse);
    expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(0);
  });
});

describe('traces', () => {
  test.each([
    ['t.traces', 'abc\n\n# none\nac\n', ['abc', 'ac'].map((word) => [...word])],
    ['t.traces', 'check ship\ncheck', [['check', 'ship'], ['check']]],
    ['t.traces', 'check order,"ship, fast"\r\ncheck order\r\n', [['check order', 'ship, fast'], ['check order']]],
    ['t.txt', '<a,b>^2\n⟨c⟩\n<>', [['a', 'b'], ['a', 'b'], ['c'], []]],
  ])('%s: %j', async (name, text, expected) => {
    expect([...(await read(name, text)).cases()].map(({ activities }) => activities)).toEqual(expected);
  });

  test('a plain .txt is a table, unless format= says otherwise', async () => {
    const text = 'case,activity\n1,a\n';
    expect(traces(await read('t.txt', text))).toEqual(['1: a']);
    expect(traces(await read('t.txt', text, { format: 'traces' }))).toEqual(['1: case activity', '2: 1 a']);
  });

  test('repeats are bounded', () => expect(read('t.traces', 'a\n<a,b>^99999999999')).rejects.toThrow(/line 2.*limit/));
});

describe('SQLite', () => {
  const folder = folderWith();
  const database = new sqlite.Database(join(folder, 'shop.db'));
  database.exec(`create table events ("case", activity, time, cost);
    insert into events values (9007199254740993, 'b', '2024-03-02 00:00', 1.234), (9007199254740993, 'a', '2024-03-01 00:00', null),
      (9007199254740992, 'c;', '2024-03-01 00:00', 2)`);
  database.close();
  const before = readFileSync(join(folder, 'shop.db'));

  test('the rows of a query become a log', async () => {
    const log = await readFrom(folder, 'shop.db', { query: "select * from events where activity != ';x'; -- all" });
    expect(traces(log)).toEqual(['9007199254740993: a b', '9007199254740992: c;']);
    expect([0, 1, 2].map((index) => log.eventAt(index).get('cost'))).toEqual([undefined, 1.234, 2]);
  });

  test.each([
    ['drop table events', /single SELECT/],
    ['select * from events; drop table events', /single SELECT/],
    ['with x as (select 1) delete from events', /query failed/],
    ['select * from evnts', /no such table: evnts[\s\S]*tables are: events/],
    ['select case, activity from events', /query failed/],
  ])('%s fails and changes nothing', async (query, message) => {
    await expect(readFrom(folder, 'shop.db', { query })).rejects.toThrow(message);
    expect(readFileSync(join(folder, 'shop.db'))).toEqual(before);
  });

  test('without a query, the message asks for one', () =>
    expect(readFrom(folder, 'shop.db')).rejects.toThrow(/query=/));
});

describe('Arrow', () => {
  const table = tableFromArrays({
    case: ['1', null, '1', '2'],
    activity: ['a', null, 'b', 'a'],
    cost: [1.5, null, null, 2],
  });
  const parse = async (bytes) => sheetToLog(await readArrow(memoryFile(bytes, 'e.arrow'), unmonitored), {}, recorder());

  test.each(['file', 'stream'])('a %s is known by its content, and refused when cut short', async (format) => {
    const bytes = tableToIPC(table, { format });
    expect(traces(await read('export', bytes))).toEqual(['1: a b', '2: a']);
    await expect(parse(bytes.subarray(0, -20))).rejects.toThrow(/cut short/);
  });

  test('damage never crashes the reader', async () => {
    const counts = await survive(mutants(tableToIPC(table, { format: 'stream' }), 200), 'e.arrow', parse);
    expect(counts.refused).toBeGreaterThan(0);
  });
});

const python = pythonWith('pyarrow');
describeWith(python)('files that pyarrow wrote', () => {
  const folder = folderWith();
  const PROGRAM = `
import datetime, decimal, pyarrow as pa, pyarrow.feather as feather, pyarrow.parquet as parquet
rows = range(6000)
table = pa.table({
    'case': pa.array([2**63 + n // 3 for n in rows], pa.uint64()),
    'activity': pa.array(['aßc'[n % 3] for n in rows]).dictionary_encode(),
    'time': pa.array([1700000000_000000007 + n * 10**9 for n in rows], pa.timestamp('ns', 'Asia/Tokyo')),
    'due': pa.array([datetime.datetime(2024, 7, 1, 12) if n % 2 else None for n in rows]),
    'cost': [decimal.Decimal(n) / 100 if n % 5 else None for n in rows],
    'count': [n % 300 - 7 if n % 4 else None for n in rows],
    'share': [n / 8 if n % 7 else None for n in rows],
    'note': [f'é{n}' if n % 3 else None for n in rows],
    'tags': [[n, n + 1] if n % 2 else None for n in rows],
    'owner': [{'id': n, 'team': 'x'} for n in rows],
    'paid': [n % 2 == 0 for n in rows],
})
for packing in ['uncompressed', 'lz4', 'zstd']:
    feather.write_feather(table, packing + '.feather', compression=packing, chunksize=2500)
parquet.write_table(table, 'coded.parquet', row_group_size=2500, data_page_size=2000, dictionary_pagesize_limit=9000)
parquet.write_table(table, 'plain.parquet', use_dictionary=False, compression='zstd', data_page_version='2.0')
parquet.write_table(table, 'delta.parquet', use_dictionary=False, compression='gzip', column_encoding={
    'time': 'DELTA_BINARY_PACKED', 'note': 'DELTA_BYTE_ARRAY', 'share': 'BYTE_STREAM_SPLIT'})`;
  beforeAll(() => void execFileSync(python, ['-c', PROGRAM], { cwd: folder }));

  test.each(['uncompressed.feather', 'lz4.feather', 'zstd.feather', 'coded.parquet', 'plain.parquet', 'delta.parquet'])(
    '%s keeps every value',
    async (name) => {
      const log = await readFrom(folder, name, { timezone: 'Europe/Berlin', start: 'none' });
      expect([log.caseCount, log.variants().length, traces(log)[1]]).toEqual([2000, 1, `${2n ** 63n + 1n}: a ß c`]);
      for (let n = 0; n < 6000; n += 37) {
        const event = log.eventAt(n);
        expect(event.attribute('time:timestamp')).toMatchObject({ value: new Date(17e11 + n * 1000), nanos: 7 });
        expect(['due', 'cost', 'count', 'share', 'note', 'tags', 'owner', 'paid'].map((key) => event.get(key))).toEqual(
          [
            n % 2 ? new Date('2024-07-01T10:00Z') : undefined,
            n % 5 ? n / 100 : undefined,
            n % 4 ? (n % 300) - 7 : undefined,
            n % 7 ? n / 8 : undefined,
            n % 3 ? `é${n}` : undefined,
            n % 2 ? `["${n}","${n + 1}"]` : undefined,
            `{"id":"${n}","team":"x"}`,
            n % 2 === 0,
          ],
        );
      }
    },
  );
});
