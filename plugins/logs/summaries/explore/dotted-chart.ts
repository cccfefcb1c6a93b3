import { counted, durationFormat, observedTimes, openMarks } from 'sluice-pm/experimental';
import { type Action, type Axis, type Block, type EventLog, formatValue, Keys, requireAttribute } from 'sluice-pm/sdk';

export interface DottedSettings {
  axis: 'time' | 'time in case' | 'time of day';
  order: 'start' | 'end' | 'duration' | 'log';
  colour?: string;
}

export const MOST_POINTS = 2_000_000;
const [COLOURS, DAY_MS] = [8, 86_400_000];

export const TIME_AXIS: Axis = { label: 'Time (UTC)', format: 'time' };
export const TIME_BRUSH: readonly Action[] = [
  { label: 'Keep the events in this period', step: 'filter-events', args: { from: '{from}', to: '{to}' } },
  { label: 'Keep the cases that lie within it', step: 'filter-cases', args: { from: '{from}', to: '{to}' } },
];
const AXES: Record<DottedSettings['axis'], { x: Axis; brush?: readonly Action[] }> = {
  time: { x: TIME_AXIS },
  'time in case': {
    x: { label: 'Time since the case began' },
    brush: [
      {
        label: 'Keep the cases that end after this long',
        step: 'filter-cases',
        args: { minSeconds: '{from}s', maxSeconds: '{to}s' },
      },
    ],
  },
  'time of day': { x: { label: 'Hour of the day (UTC)' } },
};

/** A dot stands at an event's end. `from=` goes by its start, and `to=` never keeps an open case, so they may drop dots. */
function dotBrush(log: EventLog): readonly Action[] {
  const hasStarts = log.eventAttributes.has(Keys.start);
  const [events, cases] = TIME_BRUSH;
  return [
    hasStarts ? { ...events, args: { where: 'time >= {from} and time < {to}' } } : events,
    hasStarts || openMarks(log)?.count
      ? { ...cases, args: { where: 'min(time) >= {from} and max(time) < {to}' } }
      : cases,
  ];
}

/** A dot for each event, and a row for each case. */
export function dottedChart(log: EventLog, { axis, order, colour }: DottedSettings): Block {
  requireAttribute(log, 'event', Keys.time);
  const { offsets, times, clock } = log;
  const { starts, ends, seconds } = observedTimes(log);
  const keys = { start: starts, end: ends, duration: seconds, log: undefined }[order];
  const cases = Int32Array.from(starts.keys()).filter((index) => !Number.isNaN(starts[index]));
  if (keys) cases.sort((a, b) => keys[a] - keys[b] || a - b);
  const { series, colourOf } = coloursOf(log, colour);
  const stride = Math.ceil(log.eventCount / MOST_POINTS);
  const size = Math.min(log.eventCount, MOST_POINTS);
  const [xs, ys, colours] = [new Float64Array(size), new Float32Array(size), new Uint8Array(size)];
  let count = 0;
  for (let rank = 0; rank < cases.length; rank += stride) {
    const index = cases[rank];
    for (let event = offsets.get(index), end = offsets.get(index + 1); event < end && count < size; event++) {
      const time = times.get(event);
      if (Number.isNaN(time)) continue;
      const hour = (((time % DAY_MS) + DAY_MS) % DAY_MS) / 3_600_000;
      xs[count] = axis === 'time' ? time : axis === 'time of day' ? hour : clock.seconds(starts[index], time);
      ys[count] = rank + 1;
      colours[count++] = colourOf(index, event);
    }
  }
  const points = { xs: xs.subarray(0, count), ys: ys.subarray(0, count), colours: colours.subarray(0, count) };
  return {
    kind: 'chart',
    caption: `${formatValue(count)} of ${counted(log.eventCount, 'event')}, with a row for ${stride > 1 ? `one case in ${stride}` : 'each case'}.`,
    chart: {
      type: 'scatter',
      ...AXES[axis],
      ...(axis === 'time' && { brush: dotBrush(log) }),
      ...(axis === 'time in case' && { x: { ...AXES[axis].x, format: durationFormat(clock) } }),
      y: { label: order === 'log' ? "Cases, in the log's order" : `Cases, by ${order}` },
      series,
      ...points,
    },
  };
}

/** The most frequent values get a colour each, and the others share the last. */
function coloursOf(
  log: EventLog,
  key?: string,
): { series: { name: string }[]; colourOf(index: number, event: number): number } {
  const isOfCase = key !== undefined && !log.eventAttributes.has(key) && log.caseAttributes.has(key);
  if (key !== undefined && !isOfCase) requireAttribute(log, 'event', key);
  const table = isOfCase ? log.caseAttributes : log.eventAttributes;
  const { names, codes } =
    key === undefined ? { names: log.activities, codes: log.activityCodes } : table.categories(key);
  const counts = new Int32Array(names.length);
  let missing = 0;
  for (let row = 0; row < codes.length; row++) {
    if (codes.get(row) < 0) missing++;
    else counts[codes.get(row)]++;
  }
  const hasOthers = missing > 0 || names.length > COLOURS;
  const named = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, hasOthers ? COLOURS - 1 : COLOURS);
  const byCode = new Uint8Array(names.length + 1).fill(named.length);
  for (const [colour, code] of named.entries()) byCode[code + 1] = colour;
  return {
    series: [...named.map((code) => names[code]), ...(hasOthers ? ['Other'] : [])].map((name) => ({ name })),
    colourOf: (index, event) => byCode[codes.get(isOfCase ? index : event) + 1],
  };
}
