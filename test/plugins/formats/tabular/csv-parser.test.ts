import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { CsvParser } from '../../../../plugins/formats/tabular/sources/csv-parser.js';
import { awkwardText } from '../../../support/logs.js';

function rowsOf(text, size = text.length, separator = ',') {
  const rows = [];
  const parser = new CsvParser('t.csv', separator, (cells, line) => rows.push({ cells: [...cells], line }));
  for (let at = 0; at < text.length; at += size) parser.write(text.slice(at, at + size));
  parser.end();
  return rows;
}

test('it agrees with csv-parse, wherever the text is split', () => {
  const cell = fc.oneof(
    awkwardText.map((text) => `"${text.replaceAll('"', '""')}"`),
    fc.constantFrom('', 'a', ' b c ', '007'),
  );
  const table = fc.array(fc.array(cell, { minLength: 2, maxLength: 4 }), { minLength: 1 });
  const property = fc.property(
    table,
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.boolean(),
    fc.integer({ min: 1, max: 30 }),
    (rows, end, closed, size) => {
      const text = rows.map((cells) => cells.join(',')).join(end) + (closed ? end : '');
      const expected = parse(text, { record_delimiter: end, relax_column_count: true, trim: true });
      expect(rowsOf(text, size).map(({ cells }) => cells)).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test('a row has the line that it starts on, whatever the line ends', () => {
  expect(rowsOf('a\r\n"b\nc\r\nd"\re\n\nf', 1).map(({ line }) => line)).toEqual([1, 2, 5, 6, 7]);
});

test.each([
  ['5" disk,b', ['5" disk', 'b']],
  ['"Urgent" order,b', ['"Urgent" order', 'b']],
  [' "a,b" , c', ['a,b', 'c']],
  ['"say \\"hi\\"",b', ['say "hi"', 'b']],
  ['"C:\\",b', ['C:\\', 'b']],
])('%s is read as its writer meant', (text, cells) => {
  expect(rowsOf(text)[0].cells).toEqual(cells);
});

test('a quote that swallows rows is an error with its line', () => {
  expect(() => rowsOf('a,b\n1,"x\n2,y\n')).toThrow(/line 2: a quote is opened and never closed/);
  expect(() => rowsOf('a,b\n1,"x\n2,"y"\n')).toThrow(/line 2: a quote is opened and not closed/);
});

test('a row past a limit is refused', () => {
  expect(() => rowsOf(','.repeat(20_000))).toThrow(/more than 16384 columns/);
  expect(() => rowsOf(`"${'x'.repeat(17 << 20)}`)).toThrow(/longer than 16 million/);
});
