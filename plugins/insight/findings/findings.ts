// A few sentences on a log, each from the result of another step.
import { durationFormat, markedOrInferred } from 'sluice-pm/experimental';
import { findDrift } from 'sluice-pm/plugins/drift';
import { checkData, type DataQuality, flawText } from 'sluice-pm/plugins/inspection';
import { findRework, type Rework } from 'sluice-pm/plugins/rework';
import { type Context, type EventLog, formatValue, Keys, type Monitor } from 'sluice-pm/sdk';
import { causeFinding } from './cause.js';
import { changeFinding } from './change.js';
import { endsFinding } from './ends.js';
import { type Finding, keep, NOTABLE, onAverage, percent } from './finding.js';
import { waitFinding } from './waits.js';

/** Fewer cases than this are anecdotes. */
export const MIN_CASES = 10;

type Surroundings = Monitor & Pick<Context, 'random' | 'warn'>;

/** In the order in which they are told. The search for causes leaves out the attributes that are `ignored`. */
export const FINDERS = {
  Ends: endsFinding,
  Waits: waitFinding,
  Rework: (log, context) => reworkFinding(findRework(log, context), log.caseCount),
  Causes: (log, context, ignored) => (isTimed(log) ? causeFinding(markedOrInferred(log), ignored, context) : undefined),
  Change: (log, context) => (isTimed(log) ? changeFinding(findDrift(log, {}, context)) : undefined),
  Data: (log, context) => flawFinding(checkData(log, context)),
} satisfies Record<string, (log: EventLog, context: Surroundings, ignored: readonly string[]) => Finding | undefined>;

function isTimed({ eventAttributes }: EventLog): boolean {
  const [first, last] = eventAttributes.timeRange(Keys.time);
  return last > first;
}

function reworkFinding(rework: Rework, caseCount: number): Finding | undefined {
  const [row] = rework.rows
    .filter(({ cases, routine }) => !routine && cases >= Math.max(MIN_CASES / 2, NOTABLE * caseCount))
    .sort((a, b) => (b.seconds ?? 0) - (a.seconds ?? 0));
  if (!row) return undefined;
  const { activity, cases, share, seconds, medianSeconds } = row;
  const time = seconds
    ? ` In such a case the repeats take ${onAverage(seconds / cases, medianSeconds ?? 0, durationFormat(rework.clock))}, each counted from the end of the step before it.`
    : '';
  return {
    text: `"${activity}" is done again in ${formatValue(cases)} cases, ${percent(share)} of those that do it.${time}`,
    action: keep('Keep the cases that repeat it', { repeats: [activity] }, cases),
    evidence: rework,
  };
}

function flawFinding(quality: DataQuality): Finding | undefined {
  // Ties and missing resources are common, and bend few results. Unfinished cases are told with the ends.
  const weight = ({ check, share }: DataQuality['rows'][number]): number =>
    check === 'unfinished' ? 0 : check === 'tiedTime' || check === 'missingResource' ? share / 10 : share;
  const [flaw] = quality.rows.toSorted((a, b) => weight(b) - weight(a));
  if (weight(flaw) < NOTABLE) return undefined;
  const text = `In the data, ${flawText(flaw, ` (${percent(flaw.share)})`)}. ${flaw.advice}`;
  return { text, evidence: quality };
}
