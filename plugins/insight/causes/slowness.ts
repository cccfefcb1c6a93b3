// The outcome of being in the slowest quarter of the cases.
import { censoredQuantile, durationFormat, elapsedSeconds, observedTimes, openMarks } from 'sluice-pm/experimental';
import { stopAfter } from 'sluice-pm/plugins/expressions';
import { type AttributeTable, type EventLog, formatValue, Keys, quantiles, requireAttribute } from 'sluice-pm/sdk';
import type { Outcome } from './outcome.js';

const UNITS = [
  [86_400, 'd'],
  [3600, 'h'],
  [60, 'min'],
  [1, 's'],
] as const;

/** A case is known to be slow once it has run past the limit, so only what it did until then can be a cause. */
export function slowness(log: EventLog): Outcome {
  requireAttribute(log, 'event', Keys.time, 'target=slow needs times.');
  const { offsets, clock } = log;
  const marks = openMarks(log);
  const elapsed = elapsedSeconds(log);
  const [ended, running] = [0, 1].map((flag) =>
    elapsed.filter((seconds, index) => !Number.isNaN(seconds) && (marks?.flags[index] ?? 0) === flag),
  );
  // With over a quarter open for ever, the closed cases must set the limit.
  const limit =
    [censoredQuantile(ended, running, 0.75), ...quantiles(ended, [0.75])].find((value) => value >= 0) ?? Number.NaN;
  const isLongest = limit === quantiles(elapsed, [1])[0];
  const { starts } = observedTimes(log);
  const hits = Int8Array.from(elapsed, (seconds, index) => {
    // Of the cases that have not had that long, only the fast ones have an outcome yet. So none of them counts.
    const isTooRecent = running.length > 0 && clock.seconds(starts[index], marks?.asOf ?? Number.NaN) <= limit;
    return Number.isNaN(seconds + limit) || isTooRecent
      ? -1
      : Number(seconds > limit || (isLongest && seconds === limit));
  });
  const bound = roundedDown(limit || 0, clock.hours ? UNITS.slice(1) : UNITS);
  const stops = stopAfter(log, bound.seconds);
  const known = new Int32Array(log.caseCount).map((_, index) => {
    let event = offsets.get(index);
    while (event < offsets.get(index + 1) && !stops(index, event)) event++;
    return event - offsets.get(index);
  });
  return {
    words: `take ${isLongest ? '' : 'more than '}${formatValue(limit, durationFormat(clock))}${clock.hours ? ` in ${clock.description}` : ''}`,
    hits,
    known,
    restates: (key) => risesWith(log.caseAttributes, key, elapsed),
    bounded: (condition) => `within(${bound.text}, ${condition})`,
    growsWithLength: true,
  };
}

/** To a whole number of the largest unit of which it has at least three, as an expression spells it. */
function roundedDown(
  seconds: number,
  units: readonly (readonly [number, string])[],
): { seconds: number; text: string } {
  const [size, unit] = units.find(([each]) => seconds >= 3 * each) ?? [1, 's'];
  const count = Math.floor(seconds / size);
  return { seconds: count * size, text: `${count}${unit}` };
}

/** Whether a number of the cases is their duration, in whatever unit. */
function risesWith(cases: AttributeTable, key: string, seconds: Float64Array): boolean {
  const numbers = cases.numbers(key);
  let [agree, differ] = [0, 0];
  for (let index = 1; index < Math.min(cases.length, 5000); index++) {
    const sign = (numbers.get(index) - numbers.get(index - 1)) * (seconds[index] - seconds[index - 1]);
    if (sign > 0) agree++;
    if (sign < 0) differ++;
  }
  return agree * 2 > Math.min(cases.length, 5000) && differ * 100 < agree;
}
