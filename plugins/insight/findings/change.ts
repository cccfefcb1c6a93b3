// The largest change in the order of the work, and the largest in a wait.
import { durationFormat } from 'sluice-pm/experimental';
import type { Drift } from 'sluice-pm/plugins/drift';
import { formatValue } from 'sluice-pm/sdk';
import { type Finding, keep, percent } from './finding.js';

type Point = Drift['points'][number];
type Timing = NonNullable<Drift['timing']>[number];

const dayOf = (time: Date | null): string => time?.toISOString().slice(0, 10) ?? '';

export function changeFinding(drift: Drift): Finding | undefined {
  const { points, timing = [] } = drift;
  const isReturn = (change: Point | Timing, all: readonly (Point | Timing)[]): boolean =>
    all.some(({ undoneAt }) => undoneAt === change.index);
  const largest = (point: Point) =>
    point.paths.toSorted((a, b) => Math.abs(b.after - b.before) - Math.abs(a.after - a.before))[0];
  const sizeOf = (point: Point): number => Math.abs(largest(point).after - largest(point).before);
  const weightOf = ({ afterSeconds, beforeSeconds, cases }: Timing): number =>
    Math.abs(afterSeconds - beforeSeconds) * cases;
  const onPath = ({ from, to }: Timing) => timing.filter((other) => other.from === from && other.to === to);
  const [point] = points.filter((each) => !isReturn(each, points)).sort((a, b) => sizeOf(b) - sizeOf(a));
  const [wait] = timing.filter((each) => !isReturn(each, onPath(each))).sort((a, b) => weightOf(b) - weightOf(a));
  const first = point ?? wait;
  if (!first?.time) return undefined;
  const sentences: string[] = [];
  if (point) {
    const { from, to, before, after } = largest(point);
    const path =
      from === null
        ? `start with "${to}"`
        : to === null
          ? `end with "${from}"`
          : `go from "${from}" straight to "${to}"`;
    const back = points.find(({ index }) => index === point.undoneAt);
    sentences.push(
      back
        ? `For a while the process was different: of the cases that started from about ${dayOf(point.time)} to ${dayOf(back.time)}, ${percent(after)} ${path}, against ${percent(before)} before. Then it went back.`
        : `The process changed around ${dayOf(point.time)}: ${percent(after)} of the cases that then started ${path}, against ${percent(before)} before.`,
    );
  }
  if (wait) {
    const [before, after] = [wait.beforeSeconds, wait.afterSeconds].map((seconds) =>
      formatValue(seconds, durationFormat(drift.periods?.clock)),
    );
    const back = onPath(wait).find(({ index }) => index === wait.undoneAt);
    const when = back ? `from about ${dayOf(wait.time)} to ${dayOf(back.time)}` : `from about ${dayOf(wait.time)} on`;
    sentences.push(
      `For cases that started ${when}, the time from "${wait.from}" to "${wait.to}" is ${after} on average, against ${before} before.${back ? ' Then it went back.' : ''}`,
    );
  }
  const action = keep(
    'Keep the cases after',
    { from: first.time.toISOString(), period: 'started' },
    drift.counts?.since.get(first.time.getTime()),
  );
  return { text: sentences.join(' '), action, evidence: drift };
}
