import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { logOf, Table, unmonitored } from 'sluice-pm/sdk';
import { sheetToLog } from '../../../../plugins/formats/tabular/building/sheet-log.js';
import { readCsv } from '../../../../plugins/formats/tabular/sources/csv.js';
import { logGrid, tableGrid } from '../../../../plugins/formats/tabular/sources/grid.js';
import { readParquet } from '../../../../plugins/formats/tabular/sources/parquet.js';
import { readXlsx } from '../../../../plugins/formats/tabular/sources/xlsx.js';
import { writeCsv } from '../../../../plugins/formats/tabular/writing/write-csv.js';
import { writeParquet } from '../../../../plugins/formats/tabular/writing/write-parquet.js';
import { writeXlsx } from '../../../../plugins/formats/tabular/writing/write-xlsx.js';
import { logsEqual } from '../../../../plugins/logs/editing/log-equal.js';
import { memoryFile } from '../../../support/input-file.js';
import { awkwardText, mutants, recorder, survive, traces, written } from '../../../support/logs.js';

const FORMATS = {
  csv: {
    write: (grid, file) => writeCsv(grid, file, ',', unmonitored),
    read: (file, options) => readCsv(file, options, () => {}),
  },
  parquet: {
    write: (grid, file) => writeParquet(grid, file, unmonitored),
    read: (file) => readParquet(file, unmonitored),
  },
  xlsx: {
    write: (grid, file) => writeXlsx(grid, file, unmonitored),
    read: (file, options) => readXlsx(file, options, unmonitored),
  },
};
const write = (format, log, warn = () => {}) => written((file) => FORMATS[format].write(logGrid(log, warn), file));
const read = async (format, bytes, options = {}) =>
  sheetToLog(await FORMATS[format].read(memoryFile(bytes, 'table'), options), options, recorder());

const event = (name, hour, rest = {}) => ({
  'concept:name': name,
  'time:timestamp': new Date(Date.UTC(2024, 2, 1, hour, 0, 0, 123)),
  ...rest,
});
const LOG = logOf([
  [
    event('=SUM(A1)', 1, { 'org:resource': '007', n: -5, share: 0.125, ok: true }),
    event('a, "b"\n東', 2, { big: 2n ** 62n }),
  ],
  [event('NA', 3, { start_timestamp: new Date(0), share: 1.5 })],
]).edit({ case: (draft, { index }) => draft.set('age', index === 0 ? 30 : undefined) });

test.each(Object.keys(FORMATS))('a log survives %s', async (format) => {
  expect(logsEqual(LOG, await read(format, write(format, LOG)), unmonitored).toJSON()).toMatchObject({
    status: 'holds',
  });
  expect((await read(format, write(format, logOf([])))).caseCount).toBe(0);
});

test('no text becomes a formula in CSV, and reading restores it', async () => {
  const names = fc.array(awkwardText.filter(Boolean), { minLength: 1, maxLength: 4 });
  const property = fc.asyncProperty(names, async (activities) => {
    const bytes = write('csv', logOf([activities]));
    for (const [, cell] of parse(bytes)) expect(cell).not.toMatch(/^(\s*[=+\-@]|[\t\r])/);
    expect((await read('csv', bytes)).caseAt(0).activities).toEqual(activities);
  });
  await fc.assert(property, { seed: 3, numRuns: 400 });
});

test("a plugin's table is written with its keys as the header", () => {
  const table = new Table([
    { '=name': '-x', n: -1.5, at: new Date(0), list: ['a', 'b'], none: null, band: { text: 'red', tone: 'bad' } },
  ]);
  expect(parse(written((file) => FORMATS.csv.write(tableGrid(table), file)))).toEqual([
    ["'=name", 'n', 'at', 'list', 'none', 'band'],
    ["'-x", '-1.5', '1970-01-01T00:00:00.000+00:00', '["a","b"]', '', 'red'],
  ]);
});

test('what a table cannot hold is said, and cases that share an id stay apart', async () => {
  const { warn, warnings } = recorder();
  const log = logOf([['a'], [], ['b']]).edit({ case: (draft) => draft.set('concept:name', 'x') });
  expect(traces(await read('csv', write('csv', log, warn)))).toEqual(['x: a', 'x (3): b']);
  expect(warnings).toEqual([
    expect.stringMatching(/2 cases repeat an id/),
    expect.stringMatching(/cases without events \(1\)/),
  ]);
});

function workbook(rows, extra = {}, level = 6) {
  const link = (id, kind, target) => `<Relationship Id="${id}" Type="x/${kind}" Target="${target}"/>`;
  const parts = {
    'xl/workbook.xml':
      '<workbook><workbookPr date1904="1"/><sheets><sheet name="About" r:id="a"/><sheet name="Data" r:id="b"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('a', 'worksheet', 'a.xml')}${link('b', 'worksheet', '/xl/b.xml')}${link('s', 'sharedStrings', 's.xml')}${link('t', 'styles', 't.xml')}</Relationships>`,
    'xl/s.xml':
      '<sst><si><t>Case</t></si><si><r><t>Acti</t></r><r><t>vity</t></r><rPh><t>x</t></rPh></si><si><t>Time</t></si><si><t>a_x0009_b</t></si></sst>',
    'xl/t.xml':
      '<styleSheet><numFmts><numFmt numFmtId="170" formatCode="000"/></numFmts><cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="170"/></cellXfs></styleSheet>',
    'xl/a.xml': '<worksheet><sheetData><row><c t="inlineStr"><is><t>Read me</t></is></c></row></sheetData></worksheet>',
    'xl/b.xml': `<worksheet><sheetData><row r="3">${['B', 'C', 'E'].map((at, index) => `<c r="${at}3" t="s"><v>${index}</v></c>`).join('')}</row>${rows}</sheetData></worksheet>`,
    ...extra,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), {
    level,
    mtime: new Date(2000, 0),
  });
}
const ROW =
  '<row r="5"><c r="B5" s="2"><v>7</v></c><c r="C5" t="s"><v>3</v></c><c r="E5" s="1"><f>NOW()</f><v>43903.5</v></c></row>';

test('a workbook is read as Excel shows it', async () => {
  const log = await read('xlsx', workbook(ROW));
  expect(traces(log)).toEqual(['007: a\tb']);
  expect(log.eventAt(0).time).toEqual(new Date('2024-03-14T12:00Z'));
  await expect(read('xlsx', workbook(`${ROW}<row r="9"><c r="B9"><v>8</v></c></row>`))).rejects.toThrow(
    /line 9, column "Activity"/,
  );
  await expect(read('xlsx', workbook(ROW), { sheet: 'Dta' })).rejects.toThrow(/Did you mean "Data"/);
});

const sheetOf = (rows, tail = '') => {
  const cell = (text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`;
  const content = rows.map((row) => `<row>${row.split(',').map(cell).join('')}</row>`).join('');
  return `<worksheet><sheetData>${content}</sheetData>${tail}</worksheet>`;
};

test('a cell that is merged downwards counts for each of its rows, and for no other', async () => {
  const merged = '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>';
  const book = (...rows) => workbook('', { 'xl/a.xml': sheetOf(['case,activity', ...rows], merged) });
  expect(traces(await read('xlsx', book('1,a', ',b', '2,c')))).toEqual(['1: a b', '2: c']);
  await expect(read('xlsx', book('1,a', ',b', ',c'))).rejects.toThrow(/line 4.*no case/);
});

test('a second sheet of the same columns is not passed over in silence', async () => {
  const parts = { 'xl/a.xml': sheetOf(['case,activity', '1,a']), 'xl/b.xml': sheetOf(['case,activity', '2,b']) };
  const { warnings } = await readXlsx(memoryFile(workbook('', parts), 'table'), {}, unmonitored);
  expect(warnings).toEqual([expect.stringMatching(/"Data" has the same columns.*merge-logs/)]);
});

test('a workbook past a limit is refused', async () => {
  await expect(read('xlsx', workbook('<row><c r="ZZZZZZ1"><v>1</v></c></row>'))).rejects.toThrow(
    /more than 16384 columns/,
  );
  const bomb = Buffer.from(workbook(ROW));
  bomb.writeUInt32LE(1 << 30, bomb.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
  await expect(read('xlsx', bomb)).rejects.toThrow(/more than 500 times its size/);
});

test.each([
  ['xlsx', workbook(ROW, {}, 0)],
  ['xlsx', workbook(ROW)],
])('a damaged %s file ends in a log or in an error that names it', async (format, sample) => {
  const flipped = [...mutants(sample, 1500)].filter(({ length }) => length === sample.length);
  const counts = await survive([...flipped, ...mutants(sample, 100)], 'table', (bytes) => read(format, bytes));
  expect(counts.refused).toBeGreaterThan(50);
});

test('a Parquet file that is cut short is refused', async () => {
  await expect(read('parquet', write('parquet', LOG).subarray(0, 200))).rejects.toThrow(
    /^table: this is not Parquet, or it is damaged/,
  );
});
