// Each converts a column's values once, by code, and then writes them for one batch of rows after another.
import { type AttributeType, type AttributeWriter, ColumnBuilder, parseAttribute } from 'sluice-pm/sdk';
import { gather } from '../building/gather.js';
import type { Moments } from '../detection/dates/date-column.js';
import type { TextColumn } from '../sources/text-column.js';

/** Given a batch's codes, a function that writes the value of one of them, other than 0, into the current row. */
export type CellWriter = (codes: Int32Array) => (at: number) => void;

export function textWriter(column: TextColumn, writer: AttributeWriter): CellWriter {
  const table = new ColumnBuilder();
  let inStep = true;
  column.every((text, code) => {
    const pooled = writer.codeOf(text);
    table.set(code, pooled);
    inStep &&= pooled === code - 1;
    return true;
  });
  if (inStep) return (codes) => (at) => writer.coded(codes[at] - 1);
  return (codes) => {
    const pooled = gather(table, codes, new Int32Array(codes.length));
    return (at) => writer.coded(pooled[at]);
  };
}

export function momentWriter(moments: Moments, writer: AttributeWriter): CellWriter {
  return (codes) => {
    const times = gather(moments.times, codes, new Float64Array(codes.length));
    const offsets = gather(moments.offsets, codes, new Int32Array(codes.length));
    const nanos = gather(moments.nanos, codes, new Int32Array(codes.length));
    return (at) => {
      if (!Number.isNaN(times[at])) writer.date(times[at], offsets[at], nanos[at]);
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
  column.every((text, code) => {
    const value = parseAttribute('', type, clean(text))?.value;
    const number = typeof value === 'number' || typeof value === 'boolean' ? Number(value) : Number.NaN;
    numbers.set(code, number);
    if (value !== undefined && Number.isNaN(number)) others.set(code, 1);
    return true;
  });
  return (codes) => {
    const values = gather(numbers, codes, new Float64Array(codes.length));
    const texts = others.length > 0 ? column.values(codes.map((code) => code * others.get(code))) : undefined;
    return (at) => {
      const other = texts?.[at] && parseAttribute('', type, clean(texts[at]));
      if (other) writer.attribute(other);
      else if (Number.isNaN(values[at])) return;
      else if (type === 'boolean') writer.boolean(values[at] === 1);
      else if (type === 'int') writer.int(values[at]);
      else writer.float(values[at]);
    };
  };
}
