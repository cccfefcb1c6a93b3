// A log as an Arrow stream with a row for each event. Text stays coded, as it is in the log.
import {
  batchType,
  bool,
  Column,
  columnFromArray,
  type DataType,
  dictionary,
  float64,
  int32,
  int64,
  TimeUnit,
  tableFromColumns,
  tableToIPC,
  timestamp,
  utf8,
} from '@uwdata/flechette';
import { type AttributeTable, attributeText, type EventLog, Keys, type Monitor } from 'sluice-pm/sdk';

export const CASE_PREFIX = 'case:';
const TWO_32 = 2 ** 32;

export function logToArrow(log: EventLog, monitor: Monitor): Uint8Array {
  const { caseAttributes, eventAttributes, eventCount, offsets, activityCodes } = log;
  const caseOf = new Int32Array(eventCount);
  for (let index = 0; index < log.caseCount; index++) caseOf.fill(index, offsets.get(index), offsets.get(index + 1));
  const ids = Array.from(log.cases(), ({ id }) => id);
  const activities = new Int32Array(eventCount);
  for (let event = 0; event < eventCount; event++) activities[event] = activityCodes.get(event);
  const columns = new Map([
    [CASE_PREFIX + Keys.name, codedColumn(caseOf, ids)],
    [Keys.name, codedColumn(activities, log.activities)],
  ]);
  for (const [table, prefix, rows] of [
    [eventAttributes, '', undefined],
    [caseAttributes, CASE_PREFIX, caseOf],
  ] as const) {
    for (const key of table.keys().filter((each) => !columns.has(prefix + each))) {
      monitor.checkpoint();
      columns.set(prefix + key, columnOf(cellsOf(table, key), rows));
    }
  }
  return tableToIPC(tableFromColumns([...columns]), { format: 'stream' }) as Uint8Array;
}

interface Cells {
  readonly type: 'text' | 'int' | 'float' | 'boolean' | 'date';
  /** NaN where a row has none. For text, an index into `names`. */
  readonly values: Float64Array;
  readonly names: readonly string[];
}

/** Ints and floats together are floats. Any other mixture, and what is nested, is text. */
function cellsOf(table: AttributeTable, key: string): Cells {
  const cursor = table.cursor(key);
  const values = new Float64Array(table.length);
  const [types, names, codes] = [new Set<string>(), [] as string[], [] as number[]];
  let last: string | undefined;
  for (let row = 0; row < values.length; row++) {
    const type = cursor.moveTo(row);
    if (type !== last && type) types.add(type === 'id' ? 'string' : type);
    last = type;
    if (type === 'string' || type === 'id') codes[cursor.value] ??= names.push(cursor.text) - 1;
    values[row] =
      type === undefined ? Number.NaN : type === 'string' || type === 'id' ? codes[cursor.value] : cursor.value;
  }
  if (types.has('float')) types.delete('int');
  const [type] = types;
  if (types.size === 1 && type !== 'other')
    return { type: type === 'string' ? 'text' : (type as Cells['type']), values, names };
  const texts: string[] = [];
  for (let row = 0; row < values.length; row++) {
    const attribute = table.attribute(row, key);
    values[row] = attribute ? texts.push(attributeText(attribute)) - 1 : Number.NaN;
  }
  return { type: 'text', values, names: texts };
}

/** `rows` gives the cell of each event, for an attribute of cases. */
function columnOf({ type, values, names }: Cells, rows?: Int32Array): Column<unknown> {
  const length = rows?.length ?? values.length;
  const validity = new Uint8Array((length + 7) >> 3);
  const numbers = new Float64Array(length);
  let nullCount = 0;
  for (let at = 0; at < length; at++) {
    const value = values[rows ? rows[at] : at];
    if (Number.isNaN(value)) nullCount++;
    else {
      numbers[at] = value;
      validity[at >> 3] |= 1 << (at & 7);
    }
  }
  const nulls = { nullCount, validity };
  if (type === 'text') return codedColumn(Int32Array.from(numbers), names, nulls);
  if (type === 'float') return columnWith(float64(), length, { values: numbers, ...nulls });
  if (type === 'boolean') {
    const bits = new Uint8Array(validity.length);
    for (let at = 0; at < length; at++) bits[at >> 3] |= numbers[at] << (at & 7);
    return columnWith(bool(), length, { values: bits, ...nulls });
  }
  // Two halves for each number spare a BigInt.
  const halves = new Int32Array(length * 2);
  for (let at = 0; at < length; at++) {
    halves[2 * at] = numbers[at] % TWO_32;
    halves[2 * at + 1] = Math.floor(numbers[at] / TWO_32);
  }
  const wide = type === 'date' ? timestamp(TimeUnit.MILLISECOND, 'UTC') : int64();
  return columnWith(wide, length, { values: new BigInt64Array(halves.buffer), ...nulls });
}

function codedColumn(codes: Int32Array, names: readonly string[], nulls = {}): Column<unknown> {
  // The library finds a column's dictionary by the identity of this type.
  const text = utf8();
  const column = columnWith(dictionary(text, int32()), codes.length, { values: codes, ...nulls });
  // An empty list would give no batch at all.
  Object.assign(column.data[0], { dictionary: columnFromArray(names.length > 0 ? [...names] : [''], text) });
  return column;
}

function columnWith(type: DataType, length: number, buffers: object): Column<unknown> {
  const Batch = batchType(type);
  return new Column([new Batch({ type, length, nullCount: 0, validity: new Uint8Array(0), ...buffers })], type);
}
