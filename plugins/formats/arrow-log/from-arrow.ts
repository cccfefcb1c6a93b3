// A log from an Arrow stream as sluice_pm writes it: text is coded, times are milliseconds, and ids are text.

import { type Column, Type, tableFromIPC } from '@uwdata/flechette';
import type { AttributeWriter } from 'sluice-pm/experimental';
import { isKnownZone, offsetsIn, zoneAttributes } from 'sluice-pm/plugins/local-time';
import { type EventLog, Keys, LogBuilder, SluiceError } from 'sluice-pm/sdk';
import { sortCases } from './sort-cases.js';
import { CASE_PREFIX } from './to-arrow.js';

type Write = (row: number) => void;

export interface FrameOptions {
  /** Whether events keep the order of their rows, whatever their times. */
  readonly keepsOrder?: boolean;
  /** The zone of the times whose columns have none of their own. */
  readonly zoneName?: string;
}

/** Cases come in the order of their first rows, and their events by time. */
export function logFromArrow(bytes: Uint8Array, { keepsOrder, zoneName }: FrameOptions = {}): EventLog {
  const table = tableFromIPC(bytes, { useBigInt: true });
  const ends = timeColumn(table.getChild(Keys.time), Keys.time);
  const starts = timeColumn(table.getChild(Keys.start), Keys.start);
  const builder = new LogBuilder();
  const [ofCases, ofEvents] = [[] as Write[], [] as Write[]];
  for (const [index, name] of table.names.map(String).entries()) {
    const column = table.getChildAt(index);
    if (column.length === 0) continue;
    if (name.startsWith(CASE_PREFIX))
      ofCases.push(firstValue(column, builder.cases.writer(name.slice(CASE_PREFIX.length)), zoneName));
    else ofEvents.push(writeOf(column, builder.events.writer(name), zoneName));
  }
  const rowsByCase = new Map<unknown, number[]>();
  const ids = table.getChild(CASE_PREFIX + Keys.name).toArray();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] === null)
      throw new SluiceError(`Row ${row} of the table has no ${CASE_PREFIX}${Keys.name}.\nFill it in, or drop the row.`);
    if (!rowsByCase.get(ids[row])?.push(row)) rowsByCase.set(ids[row], [row]);
  }
  const cases = [...rowsByCase.values()];
  if (ends && !keepsOrder) sortCases(cases, timesOf(ends), starts && timesOf(starts));
  for (const rows of cases) {
    for (const row of rows) {
      for (const write of ofEvents) write(row);
      for (const write of ofCases) write(row);
      builder.endEvent();
    }
    builder.endCase();
  }
  return builder.finish({ attributes: zoneAttributes((ends && ownZone(ends)) ?? zoneName) });
}

/** The column, unless it is missing or empty. Durations or times of day would give a log without times. */
function timeColumn(column: Column<unknown> | undefined, name: string): Column<unknown> | undefined {
  if (!column || column.nullCount === column.length) return undefined;
  if (column.type.typeId === Type.Timestamp) return column;
  throw new SluiceError(
    `The column ${name} holds durations or times of day, not times.\nAdd a date to them, as in pandas.Timestamp("2024-01-01") + frame["${name}"].`,
  );
}

function timesOf({ data: [batch] }: Column<unknown>): Float64Array {
  const values = batch.values as ArrayLike<number>;
  return new Float64Array(batch.length).map((_, row) =>
    batch.nullCount === 0 || batch.isValid(row) ? Number(values[row]) : Number.NaN,
  );
}

/** UTC says nothing, as all times are passed in it by default. */
function ownZone({ type }: Column<unknown>): string | undefined {
  const name = type.typeId === Type.Timestamp ? type.timezone : undefined;
  return name && name !== 'UTC' && isKnownZone(name) ? name : undefined;
}

function firstValue(column: Column<unknown>, writer: AttributeWriter, zoneName?: string): Write {
  const write = writeOf(column, writer, zoneName);
  return (row) => writer.isSet || write(row);
}

function writeOf(column: Column<unknown>, writer: AttributeWriter, zoneName?: string): Write {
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
    case Type.Timestamp: {
      const name = ownZone(column) ?? zoneName;
      const offsetAt = name === undefined ? undefined : offsetsIn(name);
      return ifValid((row) => {
        const time = Number(values[row]);
        writer.date(time, offsetAt?.(time));
      });
    }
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
