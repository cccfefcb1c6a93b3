// Checks one rule on one case: Burattin, Maggi and Sperduti, "Conformance checking based on multi-perspective
// declarative process models" (2016).
import type { Expression } from 'sluice-pm/plugins/expressions';
import type { EventLog } from 'sluice-pm/sdk';
import type { Rule, TimeCondition } from '../rules/rules.js';
import { type Demand, demandsOf } from '../rules/templates.js';
import { bindCondition, conditionsOn } from './bound-condition.js';
import type { RuleCounts } from './compliance.js';
import { type Pairing, type Positions, unmetDemands } from './positions.js';
import { indexTargets, type PairValue, type Window } from './target-index.js';
import { type Plan, plansOf } from './target-plan.js';

const SECONDS = { s: 1, m: 60, h: 3600, d: 86_400 };
const NOWHERE: readonly number[] = [];

const spaced = (name: string) => name.trim().replace(/\s+/g, ' ');

/** Gives an activity's code in a log, or -1. Names that differ only in white space match. */
export function activityFinder({ activities }: EventLog): (name: string) => number {
  const [exact, loose] = [(name: string) => name, spaced].map(
    (key) => new Map(activities.map((name, code) => [key(name), code])),
  );
  return (name) => exact.get(name) ?? loose.get(spaced(name)) ?? -1;
}

/** A rule, with its activities and conditions looked up in a log. */
export class BoundRule {
  /** How many activations the last check found. A case is the one activation of a choice or a rule on one activity. */
  activations = 0;
  /** What `tally` has found so far. */
  readonly counts: RuleCounts = { activated: 0, violated: 0, activations: 0, violations: 0 };
  private readonly codes: readonly number[];
  private readonly demands: readonly Demand[];
  /** These take positions within the case that is being checked. */
  private readonly activates?: (at: number) => boolean;
  private readonly isSecondChoice?: (at: number) => boolean;
  private readonly pairing?: Pairing;
  private caseIndex = 0;
  private firstEvent = 0;

  constructor(
    private readonly rule: Rule,
    private readonly log: EventLog,
    codeOf: (name: string) => number,
  ) {
    this.codes = rule.activities.map(codeOf);
    this.demands = demandsOf(rule.template);
    const conditions = conditionsOn(rule, log);
    const [activation, target] = conditions.map((condition) => {
      const get = condition && this.bind(condition);
      return get && ((at: number, other: number) => get(at, other) === true);
    });
    this.activates = activation && ((at) => activation(at, at));
    const window = rule.time && this.windowOf(rule.time);
    const matches = !window
      ? target
      : (at: number, other: number) => {
          const distance = Math.abs(window.distance(at, other));
          const isTimely = distance >= window.min && distance <= window.max;
          return isTimely && (this.demands.length === 0 || !target || target(at, other));
        };
    let plans: Plan<PairValue>[] | undefined;
    this.pairing = matches && {
      matches,
      index: (targets) => {
        plans ??= plansOf(conditions[1], (part) => this.bind(part));
        return indexTargets(targets, plans, window, matches);
      },
    };
    this.isSecondChoice = target ? (at) => target(at, at) : this.activates;
  }

  /** The activity whose events alone activate it, if there is one and the log has it. */
  get activator(): number | undefined {
    const code = this.demands.length === 1 ? this.codes[this.demands[0].by] : -1;
    return code < 0 ? undefined : code;
  }

  /** How many activations are violated in a case whose trace is loaded. `faults` gets the positions of the events at fault. */
  check(positions: Positions, caseIndex: number, faults?: number[]): number {
    const { demands, codes, activates, pairing } = this;
    if (activates || pairing) [this.caseIndex, this.firstEvent] = [caseIndex, this.log.offsets.get(caseIndex)];
    if (demands.length === 0) return this.checkCase(positions, faults);
    let violations = 0;
    this.activations = 0;
    for (let index = 0; index < demands.length; index++) {
      const demand = demands[index];
      const own = codes[demand.by];
      const other = codes[1 - demand.by];
      if (own < 0 || positions.of[own].length === 0) continue;
      const activations = activates ? positions.of[own].filter(activates) : positions.of[own];
      this.activations += activations.length;
      violations += unmetDemands(demand, activations, other < 0 ? NOWHERE : positions.of[other], pairing, faults);
    }
    return violations;
  }

  /** Checks a case that stands for several, adds them to the counts, and says whether they violate the rule. */
  tally(positions: Positions, caseIndex: number, cases: number): boolean {
    const violations = this.check(positions, caseIndex);
    const { counts } = this;
    if (this.activations > 0) counts.activated += cases;
    if (violations > 0) counts.violated += cases;
    counts.activations += cases * this.activations;
    counts.violations += cases * violations;
    return violations > 0;
  }

  private bind(condition: Expression): PairValue {
    const get = bindCondition(condition, this.log);
    return (at, other) => get(this.caseIndex, this.firstEvent + at, this.firstEvent + other);
  }

  private windowOf({ min, max, unit }: TimeCondition): Window {
    const { times, clock } = this.log;
    const distance = (from: number, to: number) =>
      clock.seconds(times.get(this.firstEvent + from), times.get(this.firstEvent + to)) / SECONDS[unit];
    return { min, max, distance };
  }

  private checkCase(positions: Positions, faults?: number[]): number {
    const { template, count = 1 } = this.rule;
    const first = this.counted(positions, 0, this.activates);
    this.activations = 1;
    if (template === 'Existence') return Number(first.length < count);
    if (template === 'Absence') return first.length < count ? 0 : blame(faults, first, count - 1);
    if (template === 'Exactly') return first.length === count ? 0 : blame(faults, first, count);
    if (template === 'Init' || template === 'End') {
      const rim = template === 'Init' ? 0 : positions.length - 1;
      return first.includes(rim) ? 0 : blame(faults, positions.length > 0 ? [rim] : []);
    }
    const second = this.counted(positions, 1, this.isSecondChoice);
    if (first.length + second.length === 0) return 1;
    return template === 'Choice' || first.length === 0 || second.length === 0
      ? 0
      : blame(faults, [...first, ...second]);
  }

  /** The events of one of the activities that meet the conditions. Here, time counts from the case's first event. */
  private counted(positions: Positions, which: number, holds?: (at: number) => boolean): readonly number[] {
    const all = this.codes[which] < 0 ? NOWHERE : positions.of[this.codes[which]];
    const isTimely = this.rule.time && this.pairing?.matches;
    return holds || isTimely ? all.filter((at) => (!holds || holds(at)) && (!isTimely || isTimely(0, at))) : all;
  }
}

/** Notes the events from an index on as being at fault, and gives the one violation of a rule that a case activates. */
function blame(faults: number[] | undefined, culprits: readonly number[], from = 0): number {
  for (let at = from; faults && at < culprits.length; at++) faults.push(culprits[at]);
  return 1;
}
