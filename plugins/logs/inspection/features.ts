import { openMarks, repeatCounter } from 'sluice-pm/experimental';
import {
  type Column,
  ColumnBuilder,
  caseOfEvent,
  caseTimes,
  type EventLog,
  Keys,
  Table,
  type TableColumn,
  Tabular,
} from 'sluice-pm/sdk';
import { attributeCells, cellReader, type Row } from './case-table.js';
import { lazyRows } from './lazy-rows.js';

export interface FeatureOptions {
  readonly per: 'case' | 'prefix';
  readonly maxLength?: number;
  /** The event attributes whose latest value is a feature. */
  readonly keys: readonly string[];
}

/** A row for each case or prefix. Columns named `target:…` tell of what came later; no other does. */
export class FeatureTable extends Tabular {
  static override readonly typeId: string = 'sluice/FeatureTable';

  constructor(
    readonly log: EventLog,
    readonly options: FeatureOptions,
  ) {
    super();
  }

  toTable(): Table<Row> {
    const { log, options } = this;
    const { offsets, times, startTimes, activities, activityCodes, clock, eventAttributes } = log;
    const { ends } = caseTimes(log);
    const open = openMarks(log)?.flags;
    const repeatsIn = repeatCounter(log);
    const countKeys = activities.map((activity) => `count:${activity}`);
    const own: TableColumn[] = [
      ...['case', 'events', 'activity', 'repeats', 'elapsedSeconds', 'waitSeconds', 'weekday', 'hour'],
      ...countKeys,
      ...options.keys.map((key) => `last:${key}`),
    ].map((key) => ({ key }));
    const targets = [
      'target:nextActivity',
      'target:lastActivity',
      'target:remainingSeconds',
      ...(open ? ['target:open'] : []),
    ].map((key) => ({ key }));
    // Whether a case will still be open when the log is taken is not known of a prefix.
    const attributes = attributeCells(log, [...own, ...targets], open ? ['open'] : []);
    const known = (value: number) => (Number.isFinite(value) ? value : null);
    const readers = options.keys.map((key) => [`last:${key}`, cellReader(eventAttributes, key)] as const);
    const lastEvents = this.lastEvents();
    const rowAt = (at: number): Row => {
      const last = lastEvents.get(at);
      const index = caseOfEvent(log, last);
      const [first, end] = [offsets.get(index), offsets.get(index + 1)];
      const [counts, now] = [countKeys.map(() => 0), times.get(last)];
      let start = Number.POSITIVE_INFINITY;
      for (let event = first; event <= last; event++) {
        counts[activityCodes.get(event)]++;
        if (startTimes.get(event) < start) start = startTimes.get(event);
      }
      const row: Row = {
        case: log.caseAt(index).id,
        events: last - first + 1,
        activity: activities[activityCodes.get(last)],
        repeats: repeatsIn(first, last + 1),
        elapsedSeconds: known(clock.seconds(start, now)),
        waitSeconds: last > first ? known(Math.max(0, clock.seconds(times.get(last - 1), startTimes.get(last)))) : null,
        weekday: known(((new Date(now).getUTCDay() + 6) % 7) + 1),
        hour: known(new Date(now).getUTCHours()),
      };
      for (let code = 0; code < counts.length; code++) row[countKeys[code]] = counts[code];
      for (const [key, cellAt] of readers) {
        row[key] = null;
        for (let event = last; event >= first && row[key] === null; event--) row[key] = cellAt(event);
      }
      return Object.assign(attributes.fill(row, index), {
        'target:nextActivity': last + 1 < end ? activities[activityCodes.get(last + 1)] : null,
        'target:lastActivity': open?.[index] ? null : activities[activityCodes.get(end - 1)],
        'target:remainingSeconds': known(clock.seconds(now, ends[index])),
        ...(open && { 'target:open': open[index] === 1 }),
      });
    };
    return new Table(lazyRows(lastEvents.length, rowAt), [...own, ...attributes.columns, ...targets]);
  }

  toJSON(): Row[] {
    return [...this.toTable()];
  }

  /** For each row, the last event that it knows. */
  private lastEvents(): Column {
    const { offsets, caseCount } = this.log;
    const { per, maxLength = Number.POSITIVE_INFINITY } = this.options;
    const events = new ColumnBuilder();
    for (let index = 0; index < caseCount; index++) {
      const first = offsets.get(index);
      const end = Math.min(offsets.get(index + 1), first + maxLength);
      for (let event = per === 'case' ? Math.max(first, end - 1) : first; event < end; event++) events.push(event);
    }
    return events.finish();
  }
}

/** The event attributes that the other features do not already give. */
export function furtherKeys(log: EventLog): string[] {
  const given: string[] = [...log.activityKeys, Keys.time, Keys.start];
  return log.eventAttributes.keys().filter((key) => !given.includes(key));
}
