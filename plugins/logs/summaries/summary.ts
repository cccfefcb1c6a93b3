import { durationFormat, observedTimes, openCasesRemark, openMarks } from 'sluice-pm/experimental';
import { type Block, type CaseTimes, type EventLog, type Figure, quantiles, Table, Tabular } from 'sluice-pm/sdk';

/** A log's size, and the time that it spans. */
export class LogSummary extends Tabular {
  static override readonly typeId: string = 'LogSummary';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;
  /** The open cases, in a log that has been through `mark-open`. */
  declare readonly open?: number;
  /** What its view says of cases that seem to be open. It is no part of the JSON. */
  declare readonly remark?: string;

  constructor(
    readonly cases: number,
    readonly events: number,
    readonly activities: number,
    readonly variants: number,
    /** The first and the last time; `null` if no event has one. */
    readonly start: Date | null,
    readonly end: Date | null,
    /** Of the closed cases that have times. */
    readonly meanSeconds: number | null = null,
    readonly medianSeconds: number | null = null,
    workingHours?: string,
  ) {
    super();
    if (workingHours) this.workingHours = workingHours;
  }

  toTable(): Table<object> {
    return new Table([this.toJSON()]);
  }

  toJSON(): Omit<LogSummary, 'remark' | 'toJSON' | 'toTable'> {
    const { remark: _, ...figures } = this;
    return figures;
  }
}

export function summarise(log: EventLog): LogSummary {
  // The log's span comes from its cases', which spares a large log a second pass over its times.
  const times = observedTimes(log);
  const marks = openMarks(log);
  const remark = openCasesRemark(log);
  for (let index = 0; index < log.caseCount && marks; index++)
    if (marks.flags[index]) times.seconds[index] = Number.NaN;
  const { first, last, total, count } = totalsOf(times);
  const [start, end] = [first, last].map((time) => (first <= last ? new Date(time) : null));
  const [mean, median] = count > 0 ? [total / count, ...quantiles(times.seconds, [0.5])] : [];
  const { caseCount, eventCount, activities, variantCount, clock } = log;
  const workingHours = clock.hours && clock.description;
  return Object.assign(
    new LogSummary(caseCount, eventCount, activities.length, variantCount, start, end, mean, median, workingHours),
    marks && { open: marks.count },
    remark && { remark },
  );
}

export function summaryBlocks(summary: LogSummary, shows = (_: Figure) => true): Block[] {
  return [{ kind: 'figures', figures: summaryFigures(summary).filter(shows) }, ...remarkBlocks(summary.remark)];
}

export function remarkBlocks(text: string | undefined): Block[] {
  return text === undefined ? [] : [{ kind: 'text', text, tone: 'warning' }];
}

function summaryFigures(summary: LogSummary): Figure[] {
  const { cases, events, activities, variants, start, end, meanSeconds = null, medianSeconds, workingHours } = summary;
  const format = durationFormat(workingHours);
  const what = summary.open ? 'duration of closed cases' : 'case duration';
  const durations: Figure[] = [
    { label: `Median ${what}`, value: medianSeconds, format },
    { label: `Mean ${what}`, value: meanSeconds, format },
    ...(workingHours ? [{ label: 'Durations count', value: workingHours }] : []),
  ];
  return [
    { label: 'Cases', value: cases },
    ...(summary.open === undefined ? [] : [{ label: 'Open cases', value: summary.open }]),
    { label: 'Events', value: events },
    { label: 'Activities', value: activities },
    { label: 'Variants', value: variants },
    ...(meanSeconds === null ? [] : durations),
    { label: 'First event (UTC)', value: start },
    { label: 'Last event (UTC)', value: end },
  ];
}

/** The first start and the last end, and the sum and the number of the durations. */
function totalsOf({ starts, ends, seconds }: CaseTimes): Record<'first' | 'last' | 'total' | 'count', number> {
  const totals = { first: Number.POSITIVE_INFINITY, last: Number.NEGATIVE_INFINITY, total: 0, count: 0 };
  for (let index = 0; index < seconds.length; index++) {
    if (Number.isNaN(starts[index])) continue;
    totals.first = Math.min(totals.first, starts[index]);
    totals.last = Math.max(totals.last, ends[index]);
    if (Number.isNaN(seconds[index])) continue;
    totals.total += seconds[index];
    totals.count++;
  }
  return totals;
}
