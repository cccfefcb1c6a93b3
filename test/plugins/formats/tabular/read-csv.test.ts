import { sheetToLog } from '../../../../plugins/formats/tabular/building/sheet-log.js';
import { readCsv } from '../../../../plugins/formats/tabular/sources/csv.js';
import { memoryFile } from '../../../support/input-file.js';
import { mutants, recorder, survive, traces } from '../../../support/logs.js';

async function read(content, options = {}) {
  const context = recorder();
  const log = sheetToLog(await readCsv(memoryFile(content, 't.csv'), options, context.warn), options, context);
  return { log, ...context };
}
const column = (name, values) => `case,activity,${name}\n${values.map((value, at) => `${at},a,"${value}"`).join('\n')}`;
const valuesOf = ({ log }, key) => [...log.cases()].map(({ events }) => events[0].get(key));
const timesOf = async (values, options?, name = 'time') =>
  valuesOf(await read(column(name, values), options), 'time:timestamp').map((time) => time?.toISOString());

const ORDERS =
  'case,activity,time\n007,Envío,2024-03-13 12:00\n7,Prüfung,2024-03-04 10:00\nNA,Prüfung,2024-03-05 00:15\n007,Prüfung,2024-03-04 09:05\n';

test.each([
  ['as it is', ORDERS],
  ['with a byte-order mark', `\uFEFF${ORDERS}`],
  ['in UTF-16 with tabs', Buffer.from(`\uFEFF${ORDERS.replaceAll(',', '\t')}`, 'utf16le')],
  ['in UTF-16 without a mark', Buffer.from(ORDERS, 'utf16le').swap16()],
  ['in a code page with semicolons', Buffer.from(ORDERS.replaceAll(',', ';'), 'latin1')],
  ['with bare CR', ORDERS.replaceAll('\n', '\r')],
  ['with a separator line', `sep=|\n${ORDERS.replaceAll(',', '|')}`],
  ['under titles, with empty rows', `Orders; March\nExported,2024-04-01\n\n${ORDERS.replaceAll('\n', '\n,,\n')}`],
  ['joined from two files', ORDERS.replace('NA,', 'case,activity,time\nNA,')],
  ['with trailing separators', ORDERS.replaceAll('\n', ',\n')],
  ['without a header', ORDERS.slice(ORDERS.indexOf('\n'))],
  ['under names that say nothing', ORDERS.replace('case,activity,time', 'x,y,z')],
  [
    "with R's row numbers",
    ORDERS.trim()
      .split('\n')
      .map((line, at) => (at ? `${at},${line}` : line))
      .join('\n'),
  ],
  ['with ids guarded for Excel', ORDERS.replaceAll('007', '"=""007"""')],
])('a log is read %s', async (_, content) => {
  expect(traces((await read(content)).log)).toEqual(['007: Prüfung Envío', '7: Prüfung', 'NA: Prüfung']);
});

test.each([
  ['Disco', 'Case ID,Activity,Resource,Start Timestamp,Complete Timestamp'],
  ['Celonis', '_CASE_KEY,ACTIVITY_EN,USER_NAME,START_TIME,EVENTTIME'],
  ['bupaR', 'case_id,activity_id,resource_id,start,complete'],
  ['Apromore', 'Case ID,Activity,Resource,Start Time,End Time'],
  ['Prosimos', 'case_id,activity,resource,start_time,end_time'],
  ['pm4py', 'case:concept:name,concept:name,org:resource,start_timestamp,time:timestamp'],
  ['a German export', 'Fall-Nr.,Aktivität,Bearbeiter,Beginn,Ende'],
])('the columns of %s are known, and the note names them', async (_, header) => {
  const { log, notes, warnings } = await read(
    `enable_time,${header},Step kind\n2024-01-01,1,a,Ann,2024-01-02,2024-01-03,START\n2024-01-01,1,a,Ann,2024-01-02,2024-01-04,COMPLETE`,
  );
  const { activity, resource, start, time, attributes } = log.eventAt(0);
  expect([activity, resource, start, time]).toEqual(['a', 'Ann', new Date('2024-01-02'), new Date('2024-01-03')]);
  expect(attributes['lifecycle:transition']).toBe('START');
  for (const name of header.split(',')) expect(notes[0]).toContain(`"${name}"`);
  expect(warnings).toEqual([]);
});

test('values tell the case and the activity from other columns, with a warning', async () => {
  const steps = ['Open', 'Check', 'Close'];
  const rows = Array.from({ length: 60 }, (_, at) => [
    at,
    ['Ann', 'Bo', 'Cy', 'Di'][(at * at + (at >> 2)) % 4],
    steps[at % 3],
    ['web', 'shop'][Math.floor(at / 3) % 2],
    `K${Math.floor(at / 3)}`,
  ]);
  const { log, warnings } = await read(`n,p,q,r,s\n${rows.join('\n')}`);
  expect(log.variants()).toMatchObject([{ activities: steps, cases: 20 }]);
  expect(warnings[0]).toMatch(/add case= and activity=/);
});

test.each([
  '2024-03-14T17:05:00Z',
  '2024-03-14 18:05:00.000+01:00',
  '2024/03/14 17:05',
  '14.03.2024 17:05',
  '14.3.24 17:05',
  '3/14/2024 5:05 PM',
  '3/14/2024, 5:05:00\u202fp.m.',
  '14-03-2024:17.05',
  '14-MAR-24 05.05.00.000000 PM',
  'March 14, 2024 at 5:05 pm',
  '14. März 2024 17:05',
  'Thu, 14 Mar 2024 12:05:00 -0500',
  'Thu Mar 14 18:05:00 CET 2024',
  'Thu Mar 14 2024 18:05:00 GMT+0100 (Central European Time)',
  '20240314170500',
  '20240314T170500Z',
  '2024年3月14日 17:05',
  '1710435900',
  '1710435900000',
  '45365.71181',
  '2024-03-14 17:05:00 UTC',
])('%s is a date', async (text) => {
  expect(await timesOf([text])).toEqual(['2024-03-14T17:05:00.000Z']);
});

test('the whole column settles day and month, however late the evidence comes', async () => {
  const open = Array.from(
    { length: 9000 },
    (_, at) => `03/04/2024 ${Math.floor(at / 3600)}:${Math.floor(at / 60) % 60}:${at % 60}`,
  );
  expect((await timesOf([...open, '13/04/2024']))[0]).toBe('2024-04-03T00:00:00.000Z');
  expect((await timesOf(['03/04/2024', '04/13/2024']))[0]).toBe('2024-03-04T00:00:00.000Z');
  expect(await timesOf(['03/04/2024'], {}, 'Date (MM/dd/yyyy)')).toEqual(['2024-03-04T00:00:00.000Z']);
  expect(await timesOf(['03/03/2024'])).toEqual(['2024-03-03T00:00:00.000Z']);
});

test('an order that the column leaves open is asked for, not guessed', async () => {
  await expect(timesOf(['03/03/2024', '03.04.2024'])).rejects.toThrow(
    /line 3, column "time"[\s\S]*dateFormat='dd.MM.yyyy' or dateFormat='MM.dd.yyyy'/,
  );
  await expect(timesOf(['24-03-05', '24-03-28'])).rejects.toThrow(/dateFormat='yy-MM-dd'/);
  expect((await timesOf(['13/04/2024', '14/04/2024', '04/15/2024']))[2]).toBe('2024-04-15T00:00:00.000Z');
});

test.each([
  ['dd/MM/yyyy', '03/04/2024 10:20'],
  ['MM/dd/yyyy hh:mm a', '04/03/2024 10:20 AM'],
  ['%d.%m.%y %H:%M', '03.04.24 10:20'],
  ['DD/MM/YYYY HH:mm', '03/04/2024 10:20'],
  ["ddMMyyyy'_'HHmm", '03042024_1020'],
  ['HH:mm dd/MM/yyyy', '10:20 03/04/2024'],
  ['yy-MM-dd', '24-04-03 10:20'],
])('dateFormat=%s reads %s', async (dateFormat, text) => {
  expect(await timesOf([text], { dateFormat })).toEqual(['2024-04-03T10:20:00.000Z']);
});

test('a date and a time of day in two columns are one time', async () => {
  const { log } = await read(
    'Case,Activity,Start Date,Start Time,End Date,End Time\n1,a,14.03.2024,9:05,15.03.2024,17:30:10',
  );
  expect(log.eventAt(0).attributes).toEqual({
    'concept:name': 'a',
    start_timestamp: new Date('2024-03-14T09:05Z'),
    'time:timestamp': new Date('2024-03-15T17:30:10Z'),
  });
});

test.each([
  [
    ['1', '-2', 'NA'],
    [1, -2, undefined],
  ],
  [
    ['1,5', '1.234,25'],
    [1.5, 1234.25],
  ],
  [
    ['1,234.5', '2'],
    [1234.5, 2],
  ],
  [['1 234,5'], [1234.5]],
  [
    ['(7.75)', '7.75-', '１２'],
    [-7.75, -7.75, 12],
  ],
  [
    ['$5.50', '#DIV/0!'],
    [5.5, undefined],
  ],
  [
    ['$5', '€5'],
    ['$5', '€5'],
  ],
  [
    ['007', '8'],
    ['007', '8'],
  ],
  [['9007199254740993'], [9_007_199_254_740_993n]],
  [['12345678901234567890123'], ['12345678901234567890123']],
  [
    ['TRUE', 'false'],
    [true, false],
  ],
  [
    ['NA', 'DE'],
    ['NA', 'DE'],
  ],
  [['1.2.3'], ['1.2.3']],
  [['2024-03-14'], [new Date('2024-03-14')]],
  [['12E3'], ['12E3']],
])('the cells %p have one type', async (cells, values) => {
  expect(valuesOf(await read(`${column('time,value', cells).replaceAll(',a,', ',a,2024-01-01,')}`), 'value')).toEqual(
    values,
  );
});

test('1,234 follows another column, or else decimal=, or else comes with a warning', async () => {
  const value = async (text, options?) => valuesOf(await read(text, options), 'n')[0];
  expect(await value('case,activity,n,m\n1,a,"1,234","0,5"')).toBe(1.234);
  expect(await value(column('n', ['1,234']), { decimal: 'comma' })).toBe(1.234);
  expect((await read(column('n', ['1,234']))).warnings).toContainEqual(
    expect.stringMatching(/1,234 is read as 1234.*decimal=comma/),
  );
});

test('a faulty row is an error with its line, unless such rows are to be skipped', async () => {
  for (const [row, problem] of [
    ['1,b,2024-02-31', /line 3, column "time": "2024-02-31" is not a date/],
    [',b,2024-02-01', /line 3, column "case": the row has no case/],
    ['1,,2024-02-01', /line 3, column "activity": the row has no activity/],
    ['1,b,c,2024-02-01', /line 3: the row has 4 cells/],
  ]) {
    const text = `case,activity,time\n1,a,2024-01-01\n${row}\n2,a,2024-01-01`;
    await expect(read(text)).rejects.toThrow(problem);
    const { log, warnings } = await read(text, { skipBadRows: true });
    expect(traces(log)).toEqual(['1: a', '2: a']);
    expect(warnings).toEqual([expect.stringMatching(/line 3.*Rows skipped: 1/)]);
  }
});

test('rows are sorted by time, stably, and one without a time stays behind the row before it', async () => {
  const { log, warnings } = await read(
    'case,activity,time\n1,c,2024-01-03\n1,d,\n1,a,2024-01-01\n1,b,2024-01-01\n1,e,2024-01-04',
  );
  expect(traces(log)).toEqual(['1: a b c d e']);
  expect(warnings).toEqual([expect.stringMatching(/1 of the rows have no time/)]);
  expect(traces((await read('case,activity\n1,b\n2,c\n1,a')).log)).toEqual(['1: b a', '2: c']);
  expect((await read('case,activity,time\n')).log.caseCount).toBe(0);
});

test('repeated names, case attributes and ids keep their values', async () => {
  const { log, warnings } = await read(
    'case,activity,note,note,case:age,case:mood,Customer ID\n1,a,x,y,,glad,12\n1,b,,,30,sad,12',
  );
  expect(log.caseAt(0).attributes).toEqual({ 'concept:name': '1', age: 30 });
  expect(log.eventAt(0).attributes).toEqual({
    'concept:name': 'a',
    note: 'x',
    'note (2)': 'y',
    'case:mood': 'glad',
    'Customer ID': '12',
  });
  expect(warnings).toContainEqual(expect.stringMatching(/"case:mood" varies within a case/));
});

test('a column can be named, numbered or declined, and a wrong name lists them', async () => {
  expect(traces((await read(ORDERS, { case: 'Activity', activity: '1', time: 'none' })).log)).toEqual([
    'Envío: 007',
    'Prüfung: 7 NA 007',
  ]);
  await expect(read(ORDERS, { case: 'cse' })).rejects.toThrow(/Did you mean "case"[\s\S]*"activity", "time"/);
});

test('text in another script is recognised, with a warning', async () => {
  const words = ['Проверка заказа', 'Отправка товара покупателю', 'Получение оплаты'];
  const text = `case,activity\n${words.map((word) => `1,${word}`).join('\n')}`;
  const { log, warnings } = await read(
    Buffer.from([...text].map((char) => char.charCodeAt(0) - (char > '~' ? 0x350 : 0))),
  );
  expect(log.activities).toEqual(words);
  expect(warnings[0]).toMatch(/read as windows-1251/);
});

test('a damaged file ends in a log or in an error that names it', async () => {
  const sample = `Title\nCase;Activity;Date;Time;Cost;case:x\n${'1;"a;b";14.03.2024;9:05;1,5;y\n2;c;01.04.2024;17:00;2;z\n'.repeat(3)}`;
  const counts = await survive(mutants(sample, 2500), 't.csv', async (bytes) => (await read(bytes)).log);
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(100);
});

test('a letter may be split between pieces of the file', async () => {
  const text = 'case,activity\n1,plain\n1,東京\n1,plain é\n';
  for (let size = 1; size < 9; size++) {
    const sheet = await readCsv(memoryFile(text, 't.csv', size), {}, () => {});
    expect(sheetToLog(sheet, {}, recorder()).activities).toEqual(['plain', '東京', 'plain é']);
  }
});
