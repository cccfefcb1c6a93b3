import { type AttributeTable, columnOf, type EventLog, Keys, requireAttribute } from 'sluice-pm/sdk';
import { caseIndices, caseSpans } from './conditions.js';

const collator = new Intl.Collator('en', { numeric: true });

/** The indices of the cases by `start`, `end`, `duration`, `length`, `id` or an attribute. Those without come last. */
export function sortedCases(log: EventLog, by: string, descending = false): Int32Array {
  const keys = caseKeys(log, by);
  const sign = descending ? -1 : 1;
  const lacks = keys.map((key) => Number(Number.isNaN(key)));
  return caseIndices(log).sort((a, b) => lacks[a] - lacks[b] || sign * (keys[a] - keys[b]) || a - b);
}

function caseKeys(log: EventLog, by: string): Float64Array {
  const each = (key: (index: number) => number) => Float64Array.from(caseIndices(log), key);
  if (by === 'length') return each((index) => log.caseAt(index).length);
  if (by === 'id')
    return log.caseAttributes.has(Keys.name) ? sortKeys(log.caseAttributes, Keys.name) : each((index) => index);
  if (by === 'start' || by === 'end' || by === 'duration') {
    requireAttribute(log, 'event', Keys.time);
    const { starts, ends } = caseSpans(log);
    return by === 'duration' ? ends.map((end, index) => end - starts[index]) : by === 'start' ? starts : ends;
  }
  const key = log.caseAttributes.has(by) ? by : by.replace(/^case:/, '');
  requireAttribute(log, 'case', key, 'Cases also sort by start, end, duration, length and id.');
  return sortKeys(log.caseAttributes, key);
}

/** Numbers and dates as they are, and anything else by the rank of its text, in which 9 comes before 10. */
function sortKeys(table: AttributeTable, key: string): Float64Array {
  const keys = new Float64Array(table.length);
  for (const column of [table.times(key), table.numbers(key)]) {
    const values = keys.map((_, row) => column.get(row));
    if (values.every((value, row) => !Number.isNaN(value) || !table.attribute(row, key))) return values;
  }
  const { names, codes } = table.categories(key);
  const ranks = new Map(names.toSorted(collator.compare).map((name, rank) => [name, rank]));
  return keys.map((_, row) => ranks.get(names[codes.get(row)]) ?? Number.NaN);
}

/** Sorts the events of each case by an attribute, stably. One without it stays behind the event before it. */
export function sortEvents(log: EventLog, key: string): EventLog {
  requireAttribute(log, 'event', key);
  const keys = sortKeys(log.eventAttributes, key);
  const order = new Int32Array(log.eventCount).map((_, event) => event);
  for (let index = 0; index < log.caseCount; index++) {
    const [first, end] = [log.offsets.get(index), log.offsets.get(index + 1)];
    for (let event = first; event < end; event++) {
      if (Number.isNaN(keys[event])) keys[event] = event === first ? Number.NEGATIVE_INFINITY : keys[event - 1];
    }
    order.subarray(first, end).sort((a, b) => keys[a] - keys[b] || a - b);
  }
  return log.with({ eventAttributes: log.eventAttributes.select(columnOf(order.length, (at) => order[at])) });
}
