// The performance spectrum (Denisov, Fahland and van der Aalst, 2018): a line for each time that a case takes a path.
import { counted } from 'sluice-pm/experimental';
import { type Block, didYouMean, type EventLog, formatValue, Keys, requireAttribute, UsageError } from 'sluice-pm/sdk';
import { discoverDfg } from '../dfg.js';
import { TIME_AXIS, TIME_BRUSH } from './dotted-chart.js';

const MOST_LINES = 100_000;
const SPEEDS = ['The fastest quarter', 'Faster than the median', 'Slower than the median', 'The slowest quarter'];

/** The path with the most waiting, with the most frequent other step before and after it. */
export function slowestPath(log: EventLog): string[] {
  const { edges } = discoverDfg(log);
  const [slowest] = edges.toSorted((a, b) => (b.totalWaitSeconds ?? 0) - (a.totalWaitSeconds ?? 0));
  if (!slowest) return [];
  const others = edges.filter(({ from, to }) => from !== to);
  const [before, after] = [
    others.find(({ to }) => to === slowest.from),
    others.find(({ from }) => from === slowest.to),
  ];
  return [before?.from ?? [], slowest.from, slowest.to, after?.to ?? []].flat();
}

export function spectrum(log: EventLog, path: readonly string[]): Block {
  requireAttribute(log, 'event', Keys.time);
  if (path.length < 2) return { kind: 'text', text: 'Choose two or more activities that follow each other directly.' };
  const stranger = path.find((activity) => !log.activities.includes(activity));
  if (stranger !== undefined)
    throw new UsageError(`The log has no activity "${stranger}".${didYouMean(stranger, log.activities)}`);
  const lanes = path.slice(1).map((to, at) => passagesOf(log, path[at], to));
  const total = lanes.reduce((sum, { length }) => sum + length, 0);
  const stride = Math.max(1, Math.ceil(total / MOST_LINES));
  const lines = lanes.flatMap((events, lane) => {
    const waitAt = (event: number): number => log.clock.seconds(log.times.get(event - 1), log.startTimes.get(event));
    const drawn = events.filter((_, at) => at % stride === 0);
    const sorted = Float64Array.from(drawn, waitAt).sort();
    const bounds = [1, 2, 3].map((quarter) => sorted[Math.floor(((sorted.length - 1) * quarter) / 4)]);
    return drawn.map((event) => ({ event, lane, speed: bounds.filter((bound) => waitAt(event) > bound).length }));
  });
  return {
    kind: 'chart',
    caption: `${formatValue(lines.length)} of ${counted(total, 'passage')}. A line runs from the end of one activity to the start of the next: an upright one is fast, and lines that meet are a batch.`,
    chart: {
      ...{ type: 'scatter', x: TIME_AXIS, y: { label: '' }, lanes: path, brush: TIME_BRUSH },
      series: SPEEDS.map((name) => ({ name })),
      xs: Float64Array.from(lines, ({ event }) => log.times.get(event - 1)),
      ends: Float64Array.from(lines, ({ event }) => log.startTimes.get(event)),
      ys: Float32Array.from(lines, ({ lane }) => lane),
      colours: Uint8Array.from(lines, ({ speed }) => speed),
    },
  };
}

/** The events of `to` that come right after one of `from`, where both have times. */
function passagesOf(
  { activities, activityCodes, offsets, times, caseCount }: EventLog,
  from: string,
  to: string,
): number[] {
  const [first, second] = [activities.indexOf(from), activities.indexOf(to)];
  const events: number[] = [];
  for (let index = 0; index < caseCount; index++) {
    for (let event = offsets.get(index) + 1, end = offsets.get(index + 1); event < end; event++) {
      const isPassage = activityCodes.get(event) === second && activityCodes.get(event - 1) === first;
      if (isPassage && !Number.isNaN(times.get(event) - times.get(event - 1))) events.push(event);
    }
  }
  return events;
}
