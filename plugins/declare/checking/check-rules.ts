import { didYouMean, type EventLog, Keys, type Monitor, unmonitored } from 'sluice-pm/sdk';
import { attributesIn, parseCondition } from '../rules/condition.js';
import { hasConditions, type Rules } from '../rules/rules.js';
import { activityFinder, BoundRule } from './bound-rule.js';
import { type CaseGroup, Compliance, type RuleDiagnosis } from './compliance.js';
import { Positions } from './positions.js';
import { caseKey } from './predicate.js';

/** A rule without conditions is checked once for each variant, and one with conditions for each case. */
export function checkRules(log: EventLog, model: Rules, monitor: Monitor = unmonitored): Compliance {
  const codeOf = activityFinder(log);
  const bound = model.rules.map((rule) => new BoundRule(rule, log, codeOf));
  const [plain, conditional] = [false, true].map((wanted) =>
    [...bound.keys()].filter((index) => hasConditions(model.rules[index]) === wanted),
  );
  const counts = bound.map(() => ({ activated: 0, violated: 0, activations: 0, violations: 0 }));
  const positions = new Positions(log.activities.length);
  const violatedAmong = (rules: readonly number[], caseIndex: number, cases: number) => {
    monitor.checkpoint();
    const violated: number[] = [];
    for (const index of rules) {
      const violations = bound[index].check(positions, caseIndex);
      if (bound[index].activations === 0) continue;
      const count = counts[index];
      count.activated += cases;
      count.activations += cases * bound[index].activations;
      if (violations === 0) continue;
      count.violated += cases;
      count.violations += cases * violations;
      violated.push(index);
    }
    return violated;
  };
  const found: (CaseGroup & { cases: number; violated: number[] })[] = [];
  const variants = log.variants();
  for (const [variant, { codes, cases, caseIndices }] of variants.entries()) {
    monitor.progress(variant, variants.length);
    positions.load(codes);
    const common = violatedAmong(plain, caseIndices[0], cases);
    if (conditional.length === 0) {
      found.push({ variant, cases, violated: common });
      continue;
    }
    const alike = new Map<string, { own: number[]; members: number[] }>();
    for (const index of caseIndices) {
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
    counts,
    found.map(({ variant, caseIndices }) => ({ variant, caseIndices })),
    diagnoses,
  );
}

/** What the rules name and the log lacks, once each. Such a rule is most likely mistyped, and then checks nothing. */
export function strangersIn({ rules }: Rules, log: EventLog): string[] {
  const [codeOf, found] = [activityFinder(log), new Map<string, string>()];
  const keys = rules.some(hasConditions) ? [...log.eventAttributes.keys(), ...log.caseAttributes.keys()] : [];
  for (const { activities, activation, target, time, line } of log.eventCount > 0 ? rules : []) {
    const report = (what: string, name: string, known: readonly string[]) => {
      const problem = `names the ${what} "${name}", which the log does not have.`;
      if (!found.has(problem))
        found.set(problem, `${line ? `The rule on line ${line}` : 'A rule'} ${problem}${didYouMean(name, known)}`);
    };
    for (const name of activities) if (codeOf(name) < 0) report('activity', name, log.activities);
    const read = [activation, target].flatMap((text) =>
      text ? attributesIn(parseCondition(text)).map(({ key }) => key) : [],
    );
    for (const key of [...read, ...(time ? [Keys.time] : [])])
      if (!keys.includes(key) && !keys.includes(caseKey(key))) report('attribute', key, keys);
  }
  return [...found.values()];
}
