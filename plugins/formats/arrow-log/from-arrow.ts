// A log from an Arrow stream as sluice_pm writes it: text is coded, times are milliseconds, and ids are text.
import { type Column, Type, tableFromIPC } from '@uwdata/flechette';
import { type AttributeWriter, type EventLog, Keys, LogBuilder, SluiceError } from 'sluice-pm/sdk';
import { CASE_PREFIX } from './to-arrow.js';

type Write = (row: number) => void;

/** Cases come in the order of their first rows, and events in that of the rows. */
export function logFromArrow(bytes: Uint8Array): EventLog {
  const table = tableFromIPC(bytes, { useBigInt: true });
  const builder = new LogBuilder();
  const [ofCases, ofEvents] = [[] as Write[], [] as Write[]];
  for (const [index, name] of table.names.map(String).entries()) {
    const column = table.getChildAt(index);
    if (column.length === 0) continue;
    if (name.startsWith(CASE_PREFIX))
      ofCases.push(firstValue(column, builder.cases.writer(name.slice(CASE_PREFIX.length))));
    else ofEvents.push(writeOf(column, builder.events.writer(name)));
  }
  const rowsByCase = new Map<unknown, number[]>();
  const ids = table.getChild(CASE_PREFIX + Keys.name).toArray();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] === null)
      throw new SluiceError(`Row ${row} of the table has no ${CASE_PREFIX}${Keys.name}.\nFill it in, or drop the row.`);
    if (!rowsByCase.get(ids[row])?.push(row)) rowsByCase.set(ids[row], [row]);
  }
  for (const rows of rowsByCase.values()) {
    for (const row of rows) {
      for (const write of ofEvents) write(row);
      for (const write of ofCases) write(row);
      builder.endEvent();
    }
    builder.endCase();
  }
  return builder.finish();
}

function firstValue(column: Column<unknown>, writer: AttributeWriter): Write {
  const write = writeOf(column, writer);
  return (row) => writer.isSet || write(row);
}

function writeOf(column: Column<unknown>, writer: AttributeWriter): Write {
  const [batch] = column.data;
  const ifValid = (write: Write): Write => (batch.nullCount > 0 ? (row) => batch.isValid(row) && write(row) : write);
  const values = batch.values as ArrayLike<number>;
  switch (column.type.typeId) {
    case Type.Dictionary: {
      const codes: number[] = [];
      return ifValid((row) => {
        codes[values[row]] ??= writer.codeOf(batch.at(row) as string);
        writer.coded(codes[values[row]]);
      });
    }
    case Type.Timestamp:
      return ifValid((row) => writer.date(Number(values[row])));
    case Type.Bool:
      return ifValid((row) => writer.boolean(batch.at(row) as boolean));
    case Type.Float:
      return ifValid((row) => Number.isNaN(values[row]) || writer.float(values[row]));
    default:
      return ifValid((row) => {
        const value = Number(values[row]);
        if (Number.isSafeInteger(value)) writer.int(value);
        else writer.attribute({ key: '', type: 'int', value: BigInt(values[row]) });
      });
  }
}
