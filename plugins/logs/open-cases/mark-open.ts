import { caseEnds, counted, withOpenMarks } from 'sluice-pm/experimental';
import { compileOn, literalOf } from 'sluice-pm/plugins/expressions';
import {
  type Context,
  didYouMean,
  type EventLog,
  formatValue,
  Keys,
  parseTimestamp,
  SluiceError,
  timeZone,
  UsageError,
} from 'sluice-pm/sdk';

export interface MarkOptions {
  readonly ends?: readonly string[];
  readonly where?: string;
  readonly asOf?: string;
  readonly timezone?: string;
}

type Voice = Pick<Context, 'warn' | 'note'>;

/** The log with its open cases marked: those that have none of the ends, or that meet `where`. */
export function markOpen(log: EventLog, options: MarkOptions, context: Voice): EventLog {
  const asOf = asOfTime(log, options, context);
  const { where } = options;
  const ends = options.ends
    ? checkedEnds(log, options.ends, context)
    : where === undefined
      ? inferredEnds(log, context)
      : undefined;
  const flags = new Uint8Array(log.caseCount);
  if (ends) {
    for (const { activities, caseIndices } of log.variants())
      if (!activities.some((activity) => ends.includes(activity))) for (const index of caseIndices) flags[index] = 1;
  }
  if (where !== undefined) {
    const holds = compileOn(log, where, { level: 'case', condition: true, warn: context.warn });
    for (let index = 0; index < log.caseCount; index++) if (holds(index, -1) === true) flags[index] = 1;
  }
  const rule = [
    ends ? `not has(${ends.map(literalOf).join(', ')})` : [],
    where === undefined ? [] : `(${where})`,
  ].flat();
  const count = flags.reduce((sum, flag) => sum + flag, 0);
  const when = Number.isFinite(asOf) ? `, as of ${formatValue(asOf, 'time')} UTC` : '';
  context.note(`Open: ${formatValue(count)} of ${counted(log.caseCount, 'case')}${when}.`);
  return withOpenMarks(log, { flags, asOf, rule: rule.join(' or ') });
}

function asOfTime(log: EventLog, { asOf, timezone }: MarkOptions, context: Voice): number {
  const [, last] = log.eventAttributes.timeRange(Keys.time);
  if (asOf === undefined) return last;
  const time = parseTimestamp(asOf, timeZone(timezone))?.time;
  if (time === undefined)
    throw new UsageError(`asOf must be a date such as 2024-03-01 or 2024-03-01T09:30, not "${asOf}".`);
  if (last > time)
    context.warn(
      `The log goes on after asOf, until ${formatValue(last, 'time')} UTC. To see it as it stood then, put "filter-events to=${asOf}" before this step.`,
    );
  return time;
}

function checkedEnds(log: EventLog, names: readonly string[], context: Voice): readonly string[] {
  // A list is split at commas, but a name may hold one.
  const whole = [names.join(','), names.join(', ')].find((name) => log.activities.includes(name));
  if (whole !== undefined) return [whole];
  const strangers = names.filter((name) => !log.activities.includes(name));
  for (const name of log.caseCount > 0 ? strangers : [])
    context.warn(`The log has no activity "${name}".${didYouMean(name, log.activities)}`);
  return names;
}

function inferredEnds(log: EventLog, context: Voice): readonly string[] | undefined {
  if (log.caseCount === 0) return undefined;
  const { ends, stalled } = caseEnds(log);
  if (ends.length === 0)
    throw new SluiceError(
      'The cases of this log have no usual end.\nName the activities that close a case in ends=, or give a condition in where=.',
    );
  context.note(
    `The cases usually end with ${ends.map((end) => `"${end}"`).join(', ')}. If that is wrong, name the ends in ends=.`,
  );
  if (stalled > 0)
    context.note(
      `Of the cases without an end, ${formatValue(stalled)} stopped long ago, and may have been dropped. ageing lists them.`,
    );
  return ends;
}
