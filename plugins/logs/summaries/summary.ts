import { quantiles } from 'sluice-pm/plugins/statistics';
import { caseTimes, type EventLog, type Figure, Keys, Table, Tabular } from 'sluice-pm/sdk';

/** A log's size, and the time that it spans. */
export class LogSummary extends Tabular {
  static override readonly typeId: string = 'LogSummary';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly cases: number,
    readonly events: number,
    readonly activities: number,
    readonly variants: number,
    /** The first and the last time; `null` if no event has one. */
    readonly start: Date | null,
    readonly end: Date | null,
    /** Of the cases that have times. */
    readonly meanSeconds: number | null = null,
    readonly medianSeconds: number | null = null,
    workingHours?: string,
  ) {
    super();
    if (workingHours) this.workingHours = workingHours;
  }

  toTable(): Table<object> {
    return new Table([{ ...this }]);
  }
}

export function summarise(log: EventLog): LogSummary {
  const [ends, starts] = [Keys.time, Keys.start].map((key) => log.eventAttributes.timeRange(key));
  const span = [Math.min(starts[0], ends[0]), Math.max(starts[1], ends[1])];
  const [start, end] = span.map((time) => (Number.isFinite(time) ? new Date(time) : null));
  const seconds = start ? caseTimes(log).seconds.filter((value) => !Number.isNaN(value)) : new Float64Array(0);
  const [mean, median] =
    seconds.length > 0 ? [seconds.reduce((a, b) => a + b) / seconds.length, ...quantiles(seconds, [0.5])] : [];
  const { caseCount, eventCount, activities, variantCount, clock } = log;
  return new LogSummary(
    caseCount,
    eventCount,
    activities.length,
    variantCount,
    start,
    end,
    mean,
    median,
    clock.hours && clock.description,
  );
}

export function summaryFigures(summary: LogSummary): Figure[] {
  const { cases, events, activities, variants, start, end, meanSeconds = null, medianSeconds, workingHours } = summary;
  const durations: Figure[] = [
    { label: 'Median case duration', value: medianSeconds, format: 'duration' },
    { label: 'Mean case duration', value: meanSeconds, format: 'duration' },
    ...(workingHours ? [{ label: 'Durations count', value: workingHours }] : []),
  ];
  return [
    { label: 'Cases', value: cases },
    { label: 'Events', value: events },
    { label: 'Activities', value: activities },
    { label: 'Variants', value: variants },
    ...(meanSeconds === null ? [] : durations),
    { label: 'First event (UTC)', value: start },
    { label: 'Last event (UTC)', value: end },
  ];
}
