import { durationFormat, openMarks } from 'sluice-pm/experimental';
import {
  type Action,
  type Block,
  type CaseTimes,
  caseTimes,
  type EventLog,
  formatValue,
  Keys,
  quantiles,
} from 'sluice-pm/sdk';
import { activityCases } from './activity-cases.js';
import { activityCounts } from './dfg.js';
import { activityActions } from './map-actions.js';

const MAX_BARS = 12;
const MAX_DOTS = 12_000;
const MAX_DOT_SERIES = 7;
const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const ROUND_DURATIONS = [
  1,
  5,
  15,
  MINUTE,
  5 * MINUTE,
  15 * MINUTE,
  HOUR,
  3 * HOUR,
  6 * HOUR,
  12 * HOUR,
  ...[1, 2, 5, 10, 20, 50, 100, 365].map((days) => days * DAY),
];

const ROUND_HOURS = [
  ...ROUND_DURATIONS.filter((size) => size <= HOUR),
  ...[2, 5, 10, 20, 50, 100, 200, 500].map((hours) => hours * HOUR),
];

/** The times of the cases, with the indices of those that have any, by their start. */
export interface CaseSpans extends CaseTimes {
  readonly length: number;
  readonly indices: Int32Array;
}

export function caseSpans(log: EventLog): CaseSpans {
  const times = caseTimes(log);
  const { starts } = times;
  const timed = new Int32Array(log.caseCount);
  let length = 0;
  for (let index = 0; index < log.caseCount; index++) if (!Number.isNaN(starts[index])) timed[length++] = index;
  return { ...times, length, indices: timed.subarray(0, length).sort((a, b) => starts[a] - starts[b]) };
}

function sortedOf(length: number, valueAt: (rank: number) => number): Float64Array {
  const values = new Float64Array(length);
  for (let rank = 0; rank < length; rank++) values[rank] = valueAt(rank);
  return values.sort();
}

function byFrequency(log: EventLog): { code: number; count: number }[] {
  return activityCounts(log)
    .map((count, code) => ({ code, count }))
    .sort((a, b) => b.count - a.count);
}

export function activityChart(log: EventLog): Block {
  const shown = byFrequency(log).slice(0, MAX_BARS);
  const categories = shown.map(({ code }) => log.activities[code]);
  return {
    kind: 'chart',
    title: 'Events per activity',
    caption:
      shown.length < log.activities.length
        ? `The ${shown.length} most frequent of ${formatValue(log.activities.length)}.`
        : undefined,
    chart: {
      type: 'bars',
      categories,
      series: [{ name: 'Events', values: shown.map(({ count }) => count) }],
      actions: categories.map((name) => activityActions(name, activityCases(log).get(name)?.having, log.caseCount)),
      value: { label: 'Events' },
    },
  };
}

function columnActions(values: readonly number[], column: number, step: number): Action[] {
  const keep = (label: string, args: Action['args'], counts: readonly number[]): Action => ({
    label,
    step: 'filter-cases',
    args,
    cases: counts.reduce((sum, count) => sum + count, 0),
  });
  const minSeconds = column * step;
  if (column === values.length - 1) return [keep('Keep these cases', { minSeconds }, [values[column]])];
  // A column stops short of the next one, but the filter's limit is inclusive.
  const maxSeconds = ((column + 1) * step * 1000 - 1) / 1000;
  return [
    keep('Keep these cases', { minSeconds, maxSeconds }, [values[column]]),
    keep('Keep these and the slower ones', { minSeconds }, values.slice(column)),
    keep('Keep these and the faster ones', { maxSeconds }, values.slice(0, column + 1)),
  ];
}

/** A histogram in round steps. The slowest 2% share the last column, so that outliers do not flatten the rest. */
export function durationChart(log: EventLog, { seconds }: CaseSpans): Block[] {
  const durations = seconds.filter((value) => !Number.isNaN(value));
  if (durations.length === 0) return [];
  const open = openMarks(log)?.count;
  const [median, p90, reach, longest] = quantiles(durations, [0.5, 0.9, 0.98, 1]);
  const [steps, longStep] = log.clock.hours ? [ROUND_HOURS, 1000 * HOUR] : [ROUND_DURATIONS, 365 * DAY];
  const step = steps.find((size) => reach / size < 16) ?? Math.ceil(reach / 16 / longStep) * longStep;
  const last = Math.floor(reach / step) + (longest >= (Math.floor(reach / step) + 1) * step ? 1 : 0);
  const values = new Array<number>(last + 1).fill(0);
  for (const seconds of durations) values[Math.min(last, Math.floor(seconds / step))]++;
  const text = (seconds: number): string => formatValue(seconds, durationFormat(log.clock));
  const categories = values.map((_, column) =>
    column === last ? `≥ ${text(column * step)}` : `< ${text((column + 1) * step)}`,
  );
  const actions = values.map((_, column) => columnActions(values, column, step));
  const chart: Block = {
    kind: 'chart',
    title: 'Case duration',
    caption: `Half of the ${open ? 'closed ' : ''}cases take up to ${text(median)}, nine in ten up to ${text(p90)}; the longest takes ${text(longest)}.${open ? ` Open cases, which have no duration yet: ${formatValue(open)}.` : ''}`,
    chart: { type: 'columns', categories, series: [{ name: 'Cases', values }], value: { label: 'Cases' }, actions },
  };
  return [chart];
}

export function openCasesChart(log: EventLog, spans: CaseSpans): Block {
  const marks = openMarks(log);
  const now = Math.max(marks?.asOf ?? Number.NaN, log.eventAttributes.timeRange(Keys.time)[1]);
  const ends = sortedOf(spans.length, (rank) =>
    marks?.flags[spans.indices[rank]] ? now : spans.ends[spans.indices[rank]],
  );
  const [first, last] = [spans.starts[spans.indices[0]], ends[ends.length - 1]];
  let [started, ended] = [0, 0];
  const points = Array.from({ length: 201 }, (_, step): [number, number] => {
    const time = first + ((last - first) * step) / 200;
    while (spans.starts[spans.indices[started]] <= time) started++;
    while (ends[ended] < time) ended++;
    return [time, started - ended];
  });
  return {
    kind: 'chart',
    title: 'Open cases over time',
    caption: `A case is open from its first event to its last${marks?.count ? ', or to the end if it is marked open' : ''}.`,
    chart: {
      type: 'lines',
      series: [{ name: 'Open cases', points }],
      x: { label: 'Time (UTC)', format: 'time' },
      y: { label: 'Cases' },
    },
  };
}

export function dottedChart(log: EventLog, spans: CaseSpans): Block {
  const { offsets, times, activityCodes } = log;
  const named = byFrequency(log)
    .slice(0, MAX_DOT_SERIES)
    .map(({ code }) => code);
  const series = [...named.map((code) => log.activities[code]), 'Other activities'].map((name) => ({
    name,
    points: [] as [number, number][],
  }));
  const stride = Math.min(spans.length, Math.ceil(log.eventCount / MAX_DOTS));
  let isThinned = false;
  for (let rank = 0; rank < spans.length; rank += stride) {
    const [from, to] = [offsets.get(spans.indices[rank]), offsets.get(spans.indices[rank] + 1)];
    isThinned ||= to - from > MAX_DOTS;
    for (let event = from; event < to; event += Math.ceil((to - from) / MAX_DOTS)) {
      if (!Number.isNaN(times.get(event)))
        series.at(named.indexOf(activityCodes.get(event)))?.points.push([times.get(event), rank + 1]);
    }
  }
  return {
    kind: 'chart',
    title: 'Dotted chart',
    caption: `A mark for each event, and a row for ${stride > 1 ? `one case in ${formatValue(stride)}` : 'each case'}.${isThinned ? ` A case has at most ${formatValue(MAX_DOTS)} marks, evenly spaced.` : ''}`,
    chart: {
      type: 'dots',
      series: series.filter(({ points }) => points.length > 0),
      x: { label: 'Time (UTC)', format: 'time' },
      y: { label: 'Cases, by start' },
    },
  };
}
