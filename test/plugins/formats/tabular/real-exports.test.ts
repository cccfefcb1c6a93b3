import { strToU8, zipSync } from 'fflate';
import { parquetMetadata } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { logOf } from 'sluice-pm/sdk';
import { sheetToLog } from '../../../../plugins/formats/tabular/building/sheet-log.js';
import { readCsv } from '../../../../plugins/formats/tabular/sources/csv.js';
import { logGrid } from '../../../../plugins/formats/tabular/sources/grid.js';
import { readParquet } from '../../../../plugins/formats/tabular/sources/parquet.js';
import { readXlsx } from '../../../../plugins/formats/tabular/sources/xlsx.js';
import { warnOfRetyping } from '../../../../plugins/formats/tabular/writing/read-back.js';
import { writeParquet } from '../../../../plugins/formats/tabular/writing/write-parquet.js';
import { memoryFile } from '../../../support/input-file.js';
import { recorder, traces, written } from '../../../support/logs.js';

async function read(reader, options = {}) {
  const context = recorder();
  const log = sheetToLog(await reader(context), options, context);
  return { log, traces: traces(log), said: context.warnings.join('\n'), first: log.eventAt(0) };
}
const csv = (rows, options = {}) =>
  read(({ warn }) => readCsv(memoryFile(rows.replaceAll(' / ', '\n'), 't.csv'), options, warn), options);

test.each([
  [
    'a sorting column',
    '_CASE_KEY;ACTIVITY_EN;EVENTTIME;_SORTING / 1;b;2019-03-14;10 / 1;a;2019-03-14;9',
    {},
    ['1: a b'],
  ],
  ['order=', 'case,activity,time,step / 1,b,2019-03-14,s10 / 1,a,2019-03-14,s9', { order: 'step' }, ['1: a b']],
  [
    'the start',
    'case,activity,start,end / 1,b,2021-01-13 09:00,2021-01-13 09:00 / 1,a,2021-01-13 08:00,2021-01-13 09:00',
    {},
    ['1: a b'],
  ],
  ["SAP's digits", 'Case ID;Activity;UDATE;UTIME / 1;b;20190314;140000 / 1;a;20190314;091500', {}, ['1: a b']],
  [
    'several date patterns',
    'case,activity,time / 1,c,03/16/2015 11:00 / 1,a,14.03.2015 / 1,b,2015-03-15 10:00:00',
    {},
    ['1: a b c'],
  ],
  [
    'a printed list',
    `${'-'.repeat(30)} / |Case ID|Activity|Date      | / ${'-'.repeat(30)} / |1      |b       |15.03.2019| / |1      |a       |14.03.2019|`,
    {},
    ['1: a b'],
  ],
  [
    "Jira's new status",
    'Issue key,From Status,To Status,Updated / A-1,Open,Review,2023-03-14 / A-1,Review,Done,2023-03-15',
    {},
    ['A-1: Review Done'],
  ],
  [
    "Camunda's names",
    'id_,proc_inst_id_,act_name_,act_type_,end_time_ / 7,p,Approve,userTask,2021-01-13 / 8,p,Pay,userTask,2021-01-14',
    {},
    ['p: Approve Pay'],
  ],
])('cases and their order follow %s', async (_, rows, options, expected) => {
  expect((await csv(rows, options)).traces).toEqual(expected);
});

test('an order is the case, and a case for each item is offered', async () => {
  const rows =
    'EBELN;EBELP;ACTIVITY;UDATE / 41;00010;a;20190314 / 41;00020;a;20190314 / 41;00010;b;20190315 / 42;00010;a;20190315';
  const whole = await csv(rows);
  expect([whole.traces, whole.said]).toEqual([['41: a a b', '42: a'], expect.stringContaining('case="EBELN + EBELP"')]);
  expect((await csv(rows, { case: 'EBELN + EBELP' })).log.caseCount).toBe(3);
});

test.each(['2024-10-27 02:30', '2024-03-31 02:30'])(
  '%s in Berlin gets a warning, and an hour later none',
  async (time) => {
    const said = async (text) => (await csv(`case,activity,time / 1,a,${text}`, { timezone: 'Europe/Berlin' })).said;
    expect([await said(time), await said(time.replace('02:', '03:'))]).toEqual([expect.stringContaining('02:30'), '']);
  },
);

test('a last row that is cut short is named', async () => {
  expect((await csv('case,activity,time,resource / 1,a,2024-03-14,ann / 1,b,2024-03-15')).said).toMatch(
    /line 3.*cut short/,
  );
});

test('text that would come back changed from CSV is named', () => {
  const { warn, warnings } = recorder();
  const log = logOf([['1.10', '1.2'].map((version) => ({ 'concept:name': 'a', version, note: `v${version}` }))]);
  warnOfRetyping(logGrid(log, warn), warn);
  expect(warnings).toEqual([expect.stringMatching(/"1.10" in column "version"\./)]);
});

describe('Parquet', () => {
  const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
  const parquet = (columns) => {
    const entries = Object.entries(columns);
    const bytes = parquetWriteBuffer({
      columnData: entries.map(([name, [, ...data]]) => ({ name, data })),
      schema: [
        { name: 'root', num_children: entries.length },
        ...entries.map(([name, [element]]) => ({ name, repetition_type: 'REQUIRED', ...element })),
      ],
    });
    return read((context) => readParquet(memoryFile(new Uint8Array(bytes)), context));
  };
  const activity = [TEXT, 'b', 'a'];

  test('decimal and binary ids stay apart', async () => {
    const decimal = { type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 0 };
    const long = await parquet({ case: [decimal, 123456789012345678n, 123456789012345679n], activity });
    expect(long.traces).toEqual(['123456789012345678: b', '123456789012345679: a']);
    const binary = await parquet({ case: [{ type: 'BYTE_ARRAY' }, Uint8Array.of(255), Uint8Array.of(254)], activity });
    expect(binary.traces).toEqual(['\\xff: b', '\\xfe: a']);
  });

  test('texts outside a dictionary are read whole, whatever their letters and length', async () => {
    const names = ['a', 'Prüfung 東', 'x'.repeat(300), 'é'.repeat(200)];
    const { traces } = await parquet({ case: [TEXT, '1', '2', '3', '4'], activity: [TEXT, ...names] });
    expect(traces).toEqual(names.map((name, index) => `${index + 1}: ${name}`));
  });

  test('a time of day joins its date, and the largest timestamp is no obstacle', async () => {
    const { first } = await parquet({
      case: [TEXT, '1', '1'],
      activity,
      date: [{ type: 'INT32', converted_type: 'DATE' }, new Date('2024-03-14'), new Date('2024-03-14')],
      time: [{ type: 'INT32', converted_type: 'TIME_MILLIS' }, 7_200_000, 3_600_000],
      valid_to: [{ type: 'INT64', converted_type: 'TIMESTAMP_MICROS' }, 2n ** 63n - 1n, 0n],
    });
    expect([first.activity, first.time]).toEqual(['a', new Date('2024-03-14T01:00Z')]);
  });

  test('older readers find a converted type', () => {
    const context = recorder();
    const log = logOf([[{ 'concept:name': 'a', 'time:timestamp': new Date(0) }]]);
    const bytes = written((file) => writeParquet(logGrid(log, context.warn), file, context));
    const types = parquetMetadata(new Uint8Array(bytes).buffer).schema.map((element) => element.converted_type);
    expect(types).toEqual(expect.arrayContaining(['UTF8', expect.stringMatching(/^TIMESTAMP_/)]));
  });
});

test('a workbook of another name, from 1904, with long ids, spelt booleans and formulas', async () => {
  const link = (type, target) =>
    `<Relationships><Relationship Id="r" Type="x/${type}" Target="${target}"/></Relationships>`;
  const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (id) =>
    `<row><c><v>${id}</v></c>${text('a_x000d_b')}<c><v>43898.5</v></c><c t="b"><v>true</v></c><c><f>A1</f></c></row>`;
  const header = `<row>${['case', 'activity', 'timestamp', 'ok', 'sum'].map(text).join('')}</row>`;
  const parts = {
    '_rels/.rels': link('officeDocument', 'xl/book2.xml'),
    'xl/book2.xml':
      '<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets><sheet name="S" r:id="r"/></sheets></workbook>',
    'xl/_rels/book2.xml.rels': link('worksheet', 's.xml'),
    'xl/s.xml': `<worksheet><sheetData>${header}${row('9.234567890123451E+15')}${row('9234567890123452')}</sheetData></worksheet>`,
  };
  const bytes = zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  const { traces, first, said } = await read((context) => readXlsx(memoryFile(bytes), {}, context));
  expect(traces).toEqual(['9234567890123451: a\rb', '9234567890123452: a\rb']);
  expect([first.time, first.get('ok')]).toEqual([new Date('2024-03-09T12:00Z'), true]);
  expect(said).toMatch(/formulas without a stored value.*: 2/);
});
