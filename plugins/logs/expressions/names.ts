// What a name stands for: an attribute, or else something that every case or event has.
import { elapsedSeconds, repeatCounter } from 'sluice-pm/experimental';
import { type AttributeTable, caseTimes, type EventLog, Keys, requireAttribute } from 'sluice-pm/sdk';
import { finite, type Value } from './values.js';

/** Gives a value for a case, or for one of its events; both go by their index in the log. */
export type Getter = (caseIndex: number, event: number) => Value;

const dateAt = (time: number): Value => (Number.isNaN(time) ? undefined : new Date(time));

export function attributeGetter(table: AttributeTable, key: string): (row: number) => Value {
  const cursor = table.cursor(key);
  return (row) => {
    const type = cursor.moveTo(row);
    if (type === undefined) return undefined;
    if (type === 'string' || type === 'id') return cursor.text;
    if (type === 'boolean') return cursor.value === 1;
    if (type === 'date') return new Date(cursor.value);
    if (type !== 'other') return finite(cursor.value);
    const value = table.value(row, key);
    return typeof value === 'bigint'
      ? String(value)
      : typeof value !== 'object' || value instanceof Date
        ? value
        : undefined;
  };
}

export function codesOfCase({ offsets, activityCodes }: EventLog, index: number): number[] {
  const codes: number[] = [];
  for (let event = offsets.get(index); event < offsets.get(index + 1); event++) codes.push(activityCodes.get(event));
  return codes;
}

function timed<T>(log: EventLog, make: () => T): T {
  requireAttribute(log, 'event', Keys.time, 'The expression needs times.');
  return make();
}

function ofCaseTimes(part: 'starts' | 'ends' | 'seconds'): (log: EventLog) => Getter {
  return (log) => {
    const values = timed(log, () => caseTimes(log)[part]);
    return (index) => (part === 'seconds' ? finite : dateAt)(values[index]);
  };
}

export function repeatsGetter(log: EventLog, only?: readonly number[]): Getter {
  const repeatsIn = repeatCounter(log, only);
  return (index) => repeatsIn(log.offsets.get(index), log.offsets.get(index + 1));
}

function elapsedGetter(log: EventLog): Getter {
  const seconds = timed(log, () => elapsedSeconds(log));
  return (index) => finite(seconds[index]);
}

function ofEventTimes(read: (log: EventLog) => Getter): (log: EventLog) => Getter {
  return (log) => timed(log, () => read(log));
}

export const CASE_NAMES = new Map<string, (log: EventLog) => Getter>([
  ['id', (log) => (index) => log.caseAt(index).id],
  ['events', (log) => (index) => log.caseAt(index).length],
  ['repeats', repeatsGetter],
  ['start', ofCaseTimes('starts')],
  ['end', ofCaseTimes('ends')],
  ['duration', ofCaseTimes('seconds')],
  ['elapsed', elapsedGetter],
]);

export const EVENT_NAMES = new Map<string, (log: EventLog) => Getter>([
  [
    'activity',
    ({ activities, activityCodes }) =>
      (_, event) =>
        activities[activityCodes.get(event)],
  ],
  [
    'position',
    ({ offsets }) =>
      (index, event) =>
        event - offsets.get(index) + 1,
  ],
  [
    'resource',
    (log) => {
      requireAttribute(log, 'event', Keys.resource);
      const get = attributeGetter(log.eventAttributes, Keys.resource);
      return (_, event) => get(event);
    },
  ],
  [
    'time',
    ofEventTimes(
      ({ times }) =>
        (_, event) =>
          dateAt(times.get(event)),
    ),
  ],
  [
    'end',
    ofEventTimes(
      ({ times }) =>
        (_, event) =>
          dateAt(times.get(event)),
    ),
  ],
  [
    'start',
    ofEventTimes(
      ({ startTimes }) =>
        (_, event) =>
          dateAt(startTimes.get(event)),
    ),
  ],
  [
    'duration',
    ofEventTimes(
      ({ clock, times, startTimes }) =>
        (_, event) =>
          finite(Math.max(0, clock.seconds(startTimes.get(event), times.get(event)))),
    ),
  ],
  [
    'wait',
    ofEventTimes(
      ({ clock, times, startTimes, offsets }) =>
        (index, event) =>
          event === offsets.get(index)
            ? undefined
            : finite(Math.max(0, clock.seconds(times.get(event - 1), startTimes.get(event)))),
    ),
  ],
]);
