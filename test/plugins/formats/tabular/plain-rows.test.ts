import fc from 'fast-check';
import { readCsv } from '../../../../plugins/formats/tabular/sources/csv.js';
import { PlainRows } from '../../../../plugins/formats/tabular/sources/plain-rows.js';
import { memoryFile } from '../../../support/input-file.js';

// The quick way starts only behind the head of a file.
const HEAD = `case,activity,note\n${`1,a,${'x'.repeat(320)}\n`.repeat(110)}`;
const WORDS = [
  '',
  'a',
  'b c',
  'long enough, twice',
  'case',
  'activity',
  'note',
  '---',
  '-1',
  "'=1",
  '="007"',
  '5" disk',
  'é',
  '東',
];
const EDGES = ['', '', '', '', '', '', ' ', '\t', '\u00A0', '\u3000', '\uFEFF', '\x1F', '\n'];
const cell = fc
  .tuple(
    fc.constantFrom(...EDGES),
    fc.constantFrom(...WORDS),
    fc.constantFrom(...EDGES),
    fc.constantFrom('', '', '"', ' "'),
  )
  .map(
    ([before, word, after, quote]) =>
      quote + before + (quote ? word.replaceAll('"', '""') : word) + after + quote.trim(),
  );
const row = fc.oneof(
  { weight: 6, arbitrary: fc.array(cell, { minLength: 3, maxLength: 3 }) },
  { weight: 1, arbitrary: fc.array(cell, { maxLength: 4 }) },
  { weight: 1, arbitrary: fc.constantFrom(['case', 'activity', 'note'], ['---', '---', '-'], ['', '', '']) },
);
const line = fc.tuple(row, fc.constantFrom('\n', '\n', '\r\n', '\r')).map(([cells, end]) => cells.join(',') + end);

async function outcome(text, size) {
  const sheet = await readCsv(memoryFile(text, 't.csv', size), {}, () => {}).catch(({ message }) => ({ message }));
  const { message, columns, lines, length, notes, warnings, overlong } = sheet;
  const rowAt = (index) => [lines.get(index), ...columns.map((column) => column.value(column.codes.get(index)))];
  return message ?? { notes, warnings, overlong, rows: Array.from({ length }, (_, index) => rowAt(index)).slice(100) };
}

test('the quick way gives what the parser alone gives', async () => {
  const quickWay = PlainRows.for;
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 20, maxLength: 40 }),
    fc.integer({ min: 100, max: 900 }),
    async (rows, size) => {
      const text = HEAD + rows.join('');
      const quick = await outcome(text, size);
      PlainRows.for = () => undefined;
      expect(quick).toEqual(await outcome(text, size).finally(() => (PlainRows.for = quickWay)));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 150 });
});

test('long runs of plain rows keep their cells and lines, also in columns that are mostly empty', async () => {
  const cellsOf = (index) => [`c${index >> 3}`, index % 50 ? `a${index % 7}` : '', index % 9000 ? '' : 'rare'];
  const rows = Array.from({ length: 20_000 }, (_, index) => cellsOf(index));
  const text = `case,activity,note\n${rows.map((cells) => `${cells.join(',')}\n`).join('')}`;
  const expected = rows.map((cells, index) => [index + 2, ...cells]).slice(100);
  expect((await outcome(text, 1 << 18)).rows).toEqual(expected);
});
