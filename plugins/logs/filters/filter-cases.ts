import { observedTimes, openCasesRemark, openMarks, repeatCounter } from 'sluice-pm/experimental';
import { compileOn } from 'sluice-pm/plugins/expressions';
import {
  caseTimes,
  type EventLog,
  formatValue,
  Keys,
  requireAttribute,
  SluiceError,
  timeWindow,
  UsageError,
} from 'sluice-pm/sdk';
import {
  activityCodes,
  caseIndices,
  type Test,
  type ValueCondition,
  valueTest,
  type Warn,
  type Window,
} from './conditions.js';

export interface CaseFilter extends ValueCondition, Window {
  starts?: string[];
  ends?: string[];
  contains?: string[];
  follows?: string[];
  directly?: string[];
  ignoring?: string[];
  repeats?: string[];
  where?: string;
  minSeconds?: number;
  maxSeconds?: number;
  indices?: number[];
  ids?: string[];
  attribute?: string;
  period?: keyof typeof PERIODS;
  keep: boolean;
}

/** How a case's start and end must lie to `[from, to)`. An open case ends at infinity. */
const PERIODS = {
  within: (start, end, from, to) => start >= from && (end < to || to === Number.POSITIVE_INFINITY),
  started: (start, _, from, to) => start >= from && start < to,
  ended: (_, end, from, to) => end >= from && end < to,
  active: (start, end, from, to) => start < to && end >= from,
} satisfies Record<string, (start: number, end: number, from: number, to: number) => boolean>;

/** The cases that meet all the conditions, or with `keep` false the others, in the log's order. */
export function filterCases(log: EventLog, filter: CaseFilter, warn: Warn): EventLog {
  const tests = [
    ...orderTests(log, filter, warn),
    ...periodTests(log, filter),
    ...durationTests(log, filter, warn),
    ...identityTests(log, filter, warn),
  ];
  if (filter.where !== undefined) {
    const holds = compileOn(log, filter.where, { level: 'case', condition: true, warn });
    tests.push((index) => holds(index, -1) === true);
  }
  const takesEnds =
    filter.ends ??
    filter.minSeconds ??
    filter.maxSeconds ??
    (filter.period === 'ended' || filter.period === 'active' || undefined);
  const remark = takesEnds !== undefined && openCasesRemark(log);
  if (remark) warn(remark);
  if (tests.length === 0) throw new UsageError('It needs a condition, such as contains=, from= or attribute=.');
  return log.selectCases(caseIndices(log).filter((index) => tests.every((test) => test(index)) === filter.keep));
}

function orderTests(log: EventLog, filter: CaseFilter, warn: Warn): Test[] {
  const checks = {
    starts: (trace: Int32Array, codes: number[]) => codes.includes(trace[0]),
    ends: (trace: Int32Array, codes: number[]) => codes.includes(trace[trace.length - 1]),
    contains: (trace: Int32Array, codes: number[]) => codes.some((code) => trace.includes(code)),
    follows: (trace: Int32Array, codes: number[]) =>
      trace.reduce((found, code) => found + Number(code === codes[found]), 0) === codes.length,
    directly: (trace: Int32Array, codes: number[]) =>
      trace.some((_, from) => codes.every((code, at) => trace[from + at] === code)),
  };
  for (const name of ['follows', 'directly'] as const)
    if ((filter[name]?.length ?? 2) < 2)
      throw new UsageError(`${name} needs at least two activities, as in ${name}=a,b.`);
  if (filter.ignoring && !(filter.starts ?? filter.ends ?? filter.directly))
    throw new UsageError('ignoring needs starts=, ends= or directly=.');
  const ignored = new Set(filter.ignoring && activityCodes(log, filter.ignoring, warn));
  const tests = Object.entries(checks).flatMap(([name, check]) => {
    const names = filter[name as keyof typeof checks];
    if (!names) return [];
    const [codes, passes] = [activityCodes(log, names, warn), new Uint8Array(log.caseCount)];
    const looksPast = ignored.size > 0 && name !== 'contains' && name !== 'follows';
    for (const variant of log.variants()) {
      const trace = looksPast ? variant.codes.filter((code) => !ignored.has(code)) : variant.codes;
      if (check(trace, codes)) for (const index of variant.caseIndices) passes[index] = 1;
    }
    return [(index: number) => passes[index] === 1];
  });
  const open = openMarks(log)?.flags;
  if (filter.ends && open) tests.push((index) => open[index] === 0);
  if (filter.repeats) {
    const repeatsIn = repeatCounter(log, activityCodes(log, filter.repeats, warn));
    tests.push((index) => repeatsIn(log.offsets.get(index), log.offsets.get(index + 1)) > 0);
  }
  return tests;
}

function periodTests(log: EventLog, filter: CaseFilter): Test[] {
  const { period = 'within' } = filter;
  const bounds = timeWindow(filter);
  if (!bounds && period !== 'within') throw new UsageError('period needs from=, to= or both.');
  if (!bounds) return [];
  requireAttribute(log, 'event', Keys.time);
  const { starts, ends } = observedTimes(log);
  const open = openMarks(log)?.flags;
  const endOf = (index: number): number => (open?.[index] ? ends[index] + Number.POSITIVE_INFINITY : ends[index]);
  return [(index) => PERIODS[period](starts[index], endOf(index), ...bounds)];
}

function durationTests(log: EventLog, filter: CaseFilter, warn: Warn): Test[] {
  if ((filter.minSeconds ?? filter.maxSeconds) === undefined) return [];
  requireAttribute(log, 'event', Keys.time);
  const { minSeconds = 0, maxSeconds = Number.POSITIVE_INFINITY } = filter;
  const { seconds } = caseTimes(log);
  const open = openMarks(log)?.count;
  if (open)
    warn(
      `Open cases have no duration yet, so ${formatValue(open)} meet no limit on it. where="elapsed > 30d" takes them too.`,
    );
  return [(index) => seconds[index] >= minSeconds && seconds[index] <= maxSeconds];
}

function identityTests(log: EventLog, filter: CaseFilter, warn: Warn): Test[] {
  const { indices, ids, attribute } = filter;
  const tests: Test[] = [];
  if (indices) {
    const past = indices.find((index) => index >= log.caseCount);
    if (past !== undefined)
      throw new SluiceError(`There is no case at index ${past}; the log has ${log.caseCount}, counted from 0.`);
    const chosen = new Set(indices);
    tests.push((index) => chosen.has(index));
  }
  if (ids) {
    for (const id of ids.filter((id) => !log.caseById(id))) warn(`The log has no case "${id}".`);
    const chosen = new Set(ids);
    tests.push((index) => chosen.has(log.caseAt(index).id));
  }
  if (attribute !== undefined) {
    tests.push(attributeTest(log, attribute, filter, warn));
  } else if ((filter.values ?? filter.min ?? filter.max) !== undefined) {
    throw new UsageError('values, min and max need attribute=.');
  }
  return tests;
}

/** An attribute of the case, or else of its events. `case:` or `event:` in front settles which. */
export function findAttribute(log: EventLog, attribute: string): { level: 'case' | 'event'; key: string } {
  const { caseAttributes: cases, eventAttributes: events } = log;
  const caseKey = cases.has(attribute) ? attribute : attribute.replace(/^case:/, '');
  const eventKey = events.has(attribute) ? attribute : attribute.replace(/^event:/, '');
  if (!cases.has(caseKey) && events.has(eventKey)) return { level: 'event', key: eventKey };
  requireAttribute(log, 'case', caseKey, `The events have: ${events.keys().slice(0, 30).join(', ')}.`);
  return { level: 'case', key: caseKey };
}

/** A case passes if any of its events does. */
function attributeTest(log: EventLog, attribute: string, condition: ValueCondition, warn: Warn): Test {
  const [{ level, key }, { offsets }] = [findAttribute(log, attribute), log];
  if (level === 'case') return valueTest(log.caseAttributes, key, condition, warn);
  const passes = valueTest(log.eventAttributes, key, condition, warn);
  return (index) => {
    for (let event = offsets.get(index); event < offsets.get(index + 1); event++) if (passes(event)) return true;
    return false;
  };
}
