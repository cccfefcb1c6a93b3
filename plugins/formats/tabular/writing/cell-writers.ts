// Each converts a column's values once, by code, and then writes them for one batch of rows after another.
import { type AttributeWriter, gather, type ValueRun } from 'sluice-pm/experimental';
import type { OffsetAt } from 'sluice-pm/plugins/local-time';
import { type AttributeType, ColumnBuilder, parseAttribute } from 'sluice-pm/sdk';
import type { Moments } from '../detection/dates/date-column.js';
import type { TextColumn } from '../sources/text-column.js';

/** Writes the value of one of a batch's codes, other than 0, into the current row. */
export type RowWriter = (at: number) => void;

/** Given a batch's codes, their values; or, where numbers cannot stand for them all, a way to write each. */
export type CellWriter = (codes: Int32Array) => ValueRun | RowWriter;

export function rowWriter(run: ValueRun | RowWriter, writer: AttributeWriter): RowWriter {
  if (typeof run === 'function') return run;
  const { type, values, offsets, nanos } = run;
  return (at) => {
    if (Number.isNaN(values[at])) return;
    if (type === 'string') writer.coded(values[at]);
    else if (type === 'date') writer.date(values[at], offsets?.[at], nanos?.[at]);
    else if (type === 'boolean') writer.boolean(values[at] === 1);
    else writer[type](values[at]);
  };
}

export function textWriter(column: TextColumn, writer: AttributeWriter): CellWriter {
  const table = new ColumnBuilder();
  table.push(Number.NaN);
  column.every((text) => {
    table.push(writer.codeOf(text));
    return true;
  });
  return (codes) => ({ type: 'string', values: gather(table, codes, new Float64Array(codes.length)) });
}

/** With `offsetAt`, each time carries the offset of that zone, whichever it was written with. */
export function momentWriter({ times, offsets, nanos }: Moments, offsetAt?: OffsetAt): CellWriter {
  return (codes) => {
    const values = gather(times, codes, new Float64Array(codes.length));
    return {
      type: 'date',
      values,
      offsets: offsetAt
        ? codes.map((_, at) => offsetAt(values[at]))
        : offsets && gather(offsets, codes, new Int32Array(codes.length)),
      nanos: nanos && gather(nanos, codes, new Int32Array(codes.length)),
    };
  };
}

export function parsedWriter(
  column: TextColumn,
  writer: AttributeWriter,
  type: Extract<AttributeType, 'id' | 'int' | 'float' | 'boolean'>,
  clean = (text: string) => text,
): CellWriter {
  // What a number cannot stand for (an id, a very large int, NaN) is parsed again when it is written.
  const [numbers, others] = [new ColumnBuilder(), new ColumnBuilder()];
  numbers.push(Number.NaN);
  column.every((text, code) => {
    const value = parseAttribute('', type, clean(text))?.value;
    const number = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : Number.NaN;
    numbers.set(code, number);
    if (value !== undefined && Number.isNaN(number)) others.set(code, 1);
    return true;
  });
  return (codes) => {
    const values = gather(numbers, codes, new Float64Array(codes.length));
    const run: ValueRun = { type: type === 'id' ? 'string' : type, values };
    if (others.length === 0) return run;
    const texts = column.values(codes.map((code) => code * others.get(code)));
    const writeNumber = rowWriter(run, writer);
    return (at) => {
      const other = texts[at] && parseAttribute('', type, clean(texts[at]));
      if (other) writer.attribute(other);
      else writeNumber(at);
    };
  };
}
