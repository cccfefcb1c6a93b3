import { type EventLog, type Figure, Keys, Table, Tabular } from 'sluice-pm/sdk';

/** A log's size, and the time that it spans. */
export class LogSummary extends Tabular {
  static override readonly typeId: string = 'LogSummary';

  constructor(
    readonly cases: number,
    readonly events: number,
    readonly activities: number,
    readonly variants: number,
    /** The first and the last time; `null` if no event has one. */
    readonly start: Date | null,
    readonly end: Date | null,
  ) {
    super();
  }

  toTable(): Table<object> {
    return new Table([{ ...this }]);
  }
}

export function summarise(log: EventLog): LogSummary {
  const [ends, starts] = [Keys.time, Keys.start].map((key) => log.eventAttributes.timeRange(key));
  const span = [Math.min(starts[0], ends[0]), Math.max(starts[1], ends[1])];
  const [start, end] = span.map((time) => (Number.isFinite(time) ? new Date(time) : null));
  return new LogSummary(log.caseCount, log.eventCount, log.activities.length, log.variantCount, start, end);
}

/** The earliest start and the latest end of a range of events; infinite if none has a time. */
export function timeSpan(
  { times, startTimes }: Pick<EventLog, 'times' | 'startTimes'>,
  from: number,
  to: number,
): [number, number] {
  let [first, last] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let event = from; event < to; event++) {
    const start = startTimes.get(event);
    const end = times.get(event);
    if (start < first) first = start;
    if (end < first) first = end;
    if (start > last) last = start;
    if (end > last) last = end;
  }
  return [first, last];
}

export function summaryFigures({ cases, events, activities, variants, start, end }: LogSummary): Figure[] {
  return [
    { label: 'Cases', value: cases },
    { label: 'Events', value: events },
    { label: 'Activities', value: activities },
    { label: 'Variants', value: variants },
    { label: 'First event (UTC)', value: start },
    { label: 'Last event (UTC)', value: end },
  ];
}
