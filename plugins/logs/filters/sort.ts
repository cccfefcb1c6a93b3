import {
  type AttributeTable,
  type Column,
  ColumnBuilder,
  caseTimes,
  type EventLog,
  Keys,
  requireAttribute,
} from 'sluice-pm/sdk';
import { caseIndices } from './conditions.js';

const collator = new Intl.Collator('en', { numeric: true });

/** The indices of the cases by `start`, `end`, `duration`, `length`, `id` or an attribute. Those without come last. */
export function sortedCases(log: EventLog, by: string, descending = false): Int32Array {
  const keys = caseKeys(log, by);
  const sign = descending ? -1 : 1;
  const lacks = keys.map((key) => Number(Number.isNaN(key)));
  return caseIndices(log).sort((a, b) => lacks[a] - lacks[b] || sign * (keys[a] - keys[b]) || a - b);
}

function caseKeys(log: EventLog, by: string): Float64Array {
  const each = (key: (index: number) => number) => new Float64Array(log.caseCount).map((_, index) => key(index));
  const byAttribute = (key: string) => each(sortKeys(log.caseAttributes, key));
  if (by === 'length') return each((index) => log.caseAt(index).length);
  if (by === 'id') return log.caseAttributes.has(Keys.name) ? byAttribute(Keys.name) : each((index) => index);
  if (by === 'start' || by === 'end' || by === 'duration') {
    requireAttribute(log, 'event', Keys.time);
    const { starts, ends, seconds } = caseTimes(log);
    return by === 'duration' ? seconds : by === 'start' ? starts : ends;
  }
  const key = log.caseAttributes.has(by) ? by : by.replace(/^case:/, '');
  requireAttribute(log, 'case', key, 'Cases also sort by start, end, duration, length and id.');
  return byAttribute(key);
}

/** Numbers and dates as they are, and anything else by the rank of its text, in which 9 comes before 10. */
function sortKeys(table: AttributeTable, key: string): (row: number) => number {
  const holdsAll = (column: Column): boolean => {
    for (let row = 0; row < table.length; row++)
      if (Number.isNaN(column.get(row)) && table.attribute(row, key)) return false;
    return true;
  };
  const column = [table.times(key), table.numbers(key)].find(holdsAll);
  if (column) return (row) => column.get(row);
  const { names, codes } = table.categories(key);
  const ranks = new Map(names.toSorted(collator.compare).map((name, rank) => [name, rank]));
  return (row) => ranks.get(names[codes.get(row)]) ?? Number.NaN;
}

/** Sorts the events of each case by an attribute, stably. One without it stays behind the event before it. */
export function sortEvents(log: EventLog, key: string): EventLog {
  requireAttribute(log, 'event', key);
  const keyOf = sortKeys(log.eventAttributes, key);
  const rows = new ColumnBuilder();
  for (let index = 0; index < log.caseCount; index++) {
    const [first, end] = [log.offsets.get(index), log.offsets.get(index + 1)];
    const keys: number[] = [];
    for (let event = first; event < end; event++) {
      const own = keyOf(event);
      keys.push(Number.isNaN(own) ? (keys.at(-1) ?? Number.NEGATIVE_INFINITY) : own);
    }
    for (const at of [...keys.keys()].sort((a, b) => keys[a] - keys[b] || a - b)) rows.push(first + at);
  }
  return log.with({ eventAttributes: log.eventAttributes.select(rows.finish()) });
}
