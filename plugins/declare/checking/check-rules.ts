import { didYouMean, type EventLog, Keys, type Monitor, SluiceError, unmonitored } from 'sluice-pm/sdk';
import { attributesIn, reads } from '../rules/condition-tree.js';
import { hasConditions, type Rules } from '../rules/rules.js';
import { caseKey, conditionsOn } from './bound-condition.js';
import { activityFinder, BoundRule } from './bound-rule.js';
import { type CaseGroup, Compliance, type RuleDiagnosis } from './compliance.js';
import { misfitsIn } from './misfits.js';
import { Positions } from './positions.js';
import { SweptRules } from './swept-rules.js';

/** A rule without conditions is checked once for each variant, and one with conditions for each case. */
export function checkRules(log: EventLog, model: Rules, monitor: Monitor = unmonitored): Compliance {
  const codeOf = activityFinder(log);
  const bound = model.rules.map((rule) => new BoundRule(rule, log, codeOf));
  const positions = new Positions(log.activities.length);
  const swept = new SweptRules(model.rules, log.activities.length, codeOf);
  const conditional: number[] = [];
  // Most rules concern only the cases with one activity, and are looked at only there. The last list has the others.
  const plain = [...log.activities, ''].map((): number[] => []);
  for (const [index, rule] of model.rules.entries())
    if (!swept.has(index))
      (hasConditions(rule) ? conditional : plain[bound[index].activator ?? log.activities.length]).push(index);
  const violatedAmong = (rules: readonly number[], caseIndex: number, cases: number, violated: number[] = []) => {
    for (let at = 0; at < rules.length; at++)
      if (bound[rules[at]].tally(positions, caseIndex, cases)) violated.push(rules[at]);
    return violated;
  };
  const found: (CaseGroup & { cases: number; violated: number[] })[] = [];
  const variants = log.variants();
  for (let variant = 0; variant < variants.length; variant++) {
    const { codes, cases, caseIndices } = variants[variant];
    monitor.progress(variant, variants.length);
    positions.load(codes);
    monitor.checkpoint();
    const single = violatedAmong(plain[log.activities.length], caseIndices[0], cases);
    const { present } = positions;
    for (let i = 0; i < present.length; i++) violatedAmong(plain[present[i]], caseIndices[0], cases, single);
    const common = swept.tally(codes, positions, cases, single);
    if (conditional.length === 0) {
      found.push({ variant, cases, violated: common });
      continue;
    }
    const alike = new Map<string, { own: number[]; members: number[] }>();
    for (const index of caseIndices) {
      monitor.checkpoint();
      const own = violatedAmong(conditional, index, 1);
      alike.get(String(own))?.members.push(index) ?? alike.set(String(own), { own, members: [index] });
    }
    for (const { own, members } of alike.values())
      found.push({
        variant,
        caseIndices: members,
        cases: members.length,
        violated: [...common, ...own].sort((a, b) => a - b),
      });
  }
  found.sort((a, b) => b.cases - a.cases);
  const diagnoses = found.map(
    ({ violated }): RuleDiagnosis => ({
      fits: violated.length === 0,
      fitness: 1 - violated.length / (bound.length || 1),
      violated,
    }),
  );
  return new Compliance(
    log,
    model,
    bound.map(({ counts }, index) => swept.countsOf(index) ?? counts),
    found.map(({ variant, caseIndices }) => ({ variant, caseIndices })),
    diagnoses,
  );
}

/**
 * What the rules name and the log lacks, once each. Such a rule is most likely mistyped, and then checks nothing. It
 * throws for a value that cannot be ordered against its attribute.
 */
export function strangersIn({ rules }: Rules, log: EventLog): string[] {
  const [codeOf, found] = [activityFinder(log), new Map<string, string>()];
  const keys = rules.some(hasConditions) ? [...log.eventAttributes.keys(), ...log.caseAttributes.keys()] : [];
  for (const rule of log.eventCount > 0 ? rules : []) {
    const { activities, time, line } = rule;
    const subject = line ? `The rule on line ${line}` : 'A rule';
    const report = (what: string, name: string, known: readonly string[]) => {
      const problem = `names the ${what} "${name}", which the log does not have.`;
      if (!found.has(problem)) found.set(problem, `${subject} ${problem}${didYouMean(name, known)}`);
    };
    for (const name of activities) if (codeOf(name) < 0) report('activity', name, log.activities);
    if (!hasConditions(rule)) continue;
    const [activation, target] = conditionsOn(rule, log);
    // Only the log's keys tell that the t.x of `A.x is t.x` is no text.
    if (activation && reads(activation, 'T'))
      throw new SluiceError(`${subject} names the target in its first condition. Put that after the second bar.`);
    const conditions = [activation, target].flatMap((condition) => condition ?? []);
    for (const { problem, isEquality } of conditions.flatMap((condition) => misfitsIn(condition, log))) {
      if (!isEquality) throw new SluiceError(`${subject} ${problem}`);
      if (!found.has(problem)) found.set(problem, `${subject} ${problem}`);
    }
    const read = conditions.flatMap(attributesIn).map(({ key }) => key);
    for (const key of [...read, ...(time ? [Keys.time] : [])])
      if (!keys.includes(key) && !keys.includes(caseKey(key))) report('attribute', key, keys);
  }
  return [...found.values()];
}
