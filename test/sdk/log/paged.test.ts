import { seededRandom, unmonitored } from 'sluice-pm/sdk';
import { readMxml } from '../../../plugins/formats/mxml/read-mxml.js';
import { writeMxml } from '../../../plugins/formats/mxml/write-mxml.js';
import { sheetToLog } from '../../../plugins/formats/tabular/building/sheet-log.js';
import { readCsv } from '../../../plugins/formats/tabular/sources/csv.js';
import { logGrid } from '../../../plugins/formats/tabular/sources/grid.js';
import { readParquet } from '../../../plugins/formats/tabular/sources/parquet.js';
import { writeCsv } from '../../../plugins/formats/tabular/writing/write-csv.js';
import { writeParquet } from '../../../plugins/formats/tabular/writing/write-parquet.js';
import { readXes } from '../../../plugins/formats/xes/read-xes.js';
import { writeXes } from '../../../plugins/formats/xes/write-xes.js';
import { sortEvents } from '../../../plugins/logs/filters/sort.js';
import { PagedColumn } from '../../../sdk/log/column.js';
import { BulkArray } from '../../../sdk/plugin/bulk/bulk-array.js';
import { defaultBudget, Spill } from '../../../sdk/plugin/bulk/spill.js';
import { memoryFile } from '../../support/input-file.js';
import { recorder, written } from '../../support/logs.js';
import { caseAt, eventOf, eventsOf, expectedCase, interleavedCsv, manyEvents } from '../../support/many-events.js';

// Three pages of events, the last of them short.
const CASES = 7000;
const all = Array.from({ length: CASES }, (_, index) => index);
const ignore = () => {};

/** From here on, every array goes to disk, and the cache of pages is as small as it can be. */
beforeEach(() => void new Spill(0).begin().keeps(2 ** 30));
afterEach(() => void new Spill(defaultBudget()).begin());

function isOnDisk(log) {
  const { values } = log.eventAttributes.columns.get('time:timestamp').column;
  return PagedColumn.codec.encode(values).pages.every((page) => page instanceof BulkArray && !page.array);
}

const wrongCases = (log, indices, expected = expectedCase) =>
  indices.filter((index) => caseAt(log, index) !== expected(index)).slice(0, 5);
const fromCsv = async (bytes) => sheetToLog(await readCsv(memoryFile(bytes), {}, ignore), {}, recorder());

const FORMATS = {
  XES: async (log) => (await readXes(memoryFile(written((file) => writeXes(log, file, recorder()))))).log,
  MXML: (log) => readMxml(memoryFile(written((file) => writeMxml(log, file, recorder()))), {}, recorder()),
  CSV: (log) => fromCsv(written((file) => writeCsv(logGrid(log, ignore), file, ',', unmonitored))),
  'interleaved CSV': () => fromCsv(interleavedCsv(CASES)),
  async Parquet(log) {
    const bytes = written((file) => writeParquet(logGrid(log, ignore), file, unmonitored));
    return sheetToLog(await readParquet(memoryFile(bytes), unmonitored), {}, recorder());
  },
};

test.each(Object.keys(FORMATS))('a log on disk keeps every value through %s', async (format) => {
  const log = await FORMATS[format](manyEvents(CASES));
  expect(isOnDisk(log)).toBe(true);
  expect(log.caseCount).toBe(CASES);
  expect(wrongCases(log, all)).toEqual([]);
});

test('cases come right in any order, from more pages than the cache holds', () => {
  const cases = 60_000;
  const [log, random] = [manyEvents(cases), seededRandom(1)];
  const scattered = Array.from({ length: 3000 }, () => Math.floor(random() * cases));
  expect(isOnDisk(log)).toBe(true);
  expect(wrongCases(log, scattered)).toEqual([]);
  expect(log.caseById('order 59999').index).toBe(59_999);
});

test('whole passes give the variants and the span of time', () => {
  const log = manyEvents(CASES);
  const [checked, others] = [all.filter((index) => index % 3 === 0), all.filter((index) => index % 3 !== 0)];
  expect(log.variants().map(({ activities, caseIndices }) => [activities.join(' '), caseIndices])).toEqual([
    ['a b c d e', others],
    ['a b check d e', checked],
  ]);
  const time = (index, at) => eventOf(index, at)['time:timestamp'].getTime();
  expect(log.eventAttributes.timeRange('time:timestamp')).toEqual([time(0, 0), time(CASES - 1, 4)]);
  expect(log.selectCases([9, 4]).eventAttributes.timeRange('time:timestamp')).toEqual([time(4, 0), time(9, 4)]);
  expect(log.eventAttributes.timeRange('amount')).toEqual([Infinity, -Infinity]);
});

test('a selection, a filter of that and a new filter of the original each see their own cases', () => {
  const log = manyEvents(CASES);
  const backwards = log.selectCases(all.toReversed());
  expect(wrongCases(backwards, all, (index) => expectedCase(CASES - 1 - index))).toEqual([]);
  const ends = backwards.filterEvents((event) => event % 5 === 4);
  expect(wrongCases(ends, all, (index) => expectedCase(CASES - 1 - index, [eventOf(CASES - 1 - index, 4)]))).toEqual(
    [],
  );
  const even = log.filterCases(({ index }) => index % 2 === 0);
  expect(wrongCases(even, all.slice(0, CASES / 2), (index) => expectedCase(index * 2))).toEqual([]);
});

test('events are sorted within their cases', () => {
  const sorted = sortEvents(manyEvents(CASES), 'concept:name');
  const byName = (index) => eventsOf(index).sort((a, b) => a['concept:name'].localeCompare(b['concept:name']));
  const shuffled = sortEvents(sorted, 'org:resource');
  expect(wrongCases(sorted, all, (index) => expectedCase(index, byName(index)))).toEqual([]);
  expect(wrongCases(shuffled, all)).not.toEqual([]);
  expect(wrongCases(sortEvents(shuffled, 'time:timestamp'), all)).toEqual([]);
});

test('an edit stores the column that it changes, and leaves the original as it was', () => {
  const log = manyEvents(CASES);
  const edited = log.edit({ event: (draft, { index }) => void (index % 5 === 0 && draft.set('note', 'first')) });
  const expected = (index) => expectedCase(index, eventsOf(index).with(0, { ...eventOf(index, 0), note: 'first' }));
  expect(wrongCases(edited, all, expected)).toEqual([]);
  expect(wrongCases(log, all)).toEqual([]);
  const [before, after] = [log, edited].map(({ eventAttributes }) => eventAttributes.columns.get('amount').column);
  expect(after).toBe(before);
});
