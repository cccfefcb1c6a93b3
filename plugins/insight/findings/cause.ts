// What goes with being slow.
import { type Causes, causesOfSlowness, slowShareWith } from 'sluice-pm/plugins/causes';
import { type Context, type EventLog, formatValue } from 'sluice-pm/sdk';
import { type Finding, keep, percent } from './finding.js';
import { inWords, repeatedIn } from './in-words.js';

/** A condition that most cases meet can be sure and still hardly move the rate, which makes no headline. */
const MIN_LIFT = 1.25;

export function causeFinding(
  log: EventLog,
  ignored: readonly string[],
  context: Pick<Context, 'random' | 'checkpoint' | 'progress'>,
): Finding | undefined {
  const causes = causesOfSlowness(log, ignored, context);
  // Only a case that gets as far as an activity can repeat it, and getting that far takes time by itself.
  const standsOut = ({ condition, rate, baseRate }: Causes['rows'][number]): boolean =>
    rate >= MIN_LIFT * Math.max(baseRate, ...repeatedIn(condition).map((activity) => slowShareWith(log, activity)));
  const cause = causes.rows.find(standsOut);
  if (!cause) return undefined;
  const { condition, cases, decided, rate, baseRate } = cause;
  const of = decided < cases ? `${formatValue(decided)} are old enough to tell. Of those, ` : '';
  return {
    text: `Of the ${formatValue(cases)} cases where ${inWords(condition)}, ${of}${percent(rate)} ${causes.outcome}, against ${percent(baseRate)} of all. That is an association, not proof of a cause.`,
    action: keep('Keep these cases', { where: condition }, cases),
    evidence: causes,
  };
}
