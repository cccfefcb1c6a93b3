// The largest change in the order of the work, and the largest in a wait.
import { durationFormat } from 'sluice-pm/experimental';
import type { Drift } from 'sluice-pm/plugins/drift';
import { formatValue } from 'sluice-pm/sdk';
import { type Finding, keep, percent } from './finding.js';

type Point = Drift['points'][number];
type Timing = NonNullable<Drift['timing']>[number];

const dayOf = (time: Date | null): string => time?.toISOString().slice(0, 10) ?? '';

/** The figures of a change reach only to the changes on either side, so a sentence names those. */
function stretchesOf<Change extends Point | Timing>(change: Change, all: readonly Change[]) {
  const [earlier, later] = [-1, 1].map((step): Change | undefined => all[all.indexOf(change) + step]);
  return {
    until: later && dayOf(later.time),
    before: earlier ? `between ${dayOf(earlier.time)} and then` : 'before',
    back: all.find(({ index }) => index === change.undoneAt),
    later,
  };
}

const wentBack = (back: Point | Timing, next?: Point | Timing): string =>
  back === next ? 'Then it went back.' : `It went back around ${dayOf(back.time)}.`;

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
    const { until, before: earlier, back, later } = stretchesOf(point, points);
    const shares = `${percent(after)} ${path}, against ${percent(before)} ${earlier}`;
    sentences.push(
      back
        ? `For a while the process was different: of the cases that started from about ${dayOf(point.time)} to ${until}, ${shares}. ${wentBack(back, later)}`
        : `The process changed around ${dayOf(point.time)}: of the cases that started ${until ? `from then to the next change, around ${until}` : 'since'}, ${shares}.`,
    );
  }
  if (wait) {
    const { beforeSeconds, afterSeconds, wholeBeforeSeconds, wholeAfterSeconds } = wait;
    const [before, after, wholeBefore, wholeAfter] = [
      beforeSeconds,
      afterSeconds,
      wholeBeforeSeconds,
      wholeAfterSeconds,
    ].map((seconds) => formatValue(seconds, durationFormat(drift.periods?.clock)));
    const { until, before: earlier, back, later } = stretchesOf(wait, onPath(wait));
    const when = `from about ${dayOf(wait.time)} ${until ? `to ${until}` : 'on'}`;
    sentences.push(
      `For cases that started ${when}, the time from "${wait.from}" to "${wait.to}" is ${after} on average, against ${before} ${earlier}.${back ? ` ${wentBack(back, later)}` : ''}`,
    );
    if ((wholeAfterSeconds - wholeBeforeSeconds) / (afterSeconds - beforeSeconds) < 0.5)
      sentences.push(
        `But other waits moved the other way: in all, these cases wait ${wholeAfter}, against ${wholeBefore}.`,
      );
  }
  const action = keep(
    'Keep the cases after',
    { from: first.time.toISOString(), period: 'started' },
    drift.counts?.since.get(first.time.getTime()),
  );
  return { text: sentences.join(' '), action, evidence: drift };
}
