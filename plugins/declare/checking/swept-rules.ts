import { hasConditions, type Rule } from '../rules/rules.js';
import { demandsOf } from '../rules/templates.js';
import type { RuleCounts } from './compliance.js';
import { DemandSweep, KINDS, kindOf, lowestBit } from './demand-sweep.js';
import type { Positions } from './positions.js';

/** The sweep's counts grow with the square of the activities. */
const MOST_ACTIVITIES = 500;
/** With fewer rules for each activity, it is quicker to check them one by one. */
const LEAST_RULES_AN_ACTIVITY = 3;

/** A relation, as the activity that activates each of its demands and the demand's bit in the sweep. */
interface Swept {
  readonly activators: readonly number[];
  readonly bits: readonly number[];
}

/** Checks all at once the relations without conditions between two different activities, if there are many. */
export class SweptRules {
  private readonly swept = new Map<number, Swept>();
  private readonly sweep: DemandSweep;
  private readonly rulesByBit: number[][];
  /** A bit for each rule. */
  private readonly violated: Int32Array;
  private readonly found: number[] = [];
  private readonly violatingCases: Float64Array;
  private readonly events: Float64Array;
  /** By two activities, the lower first, the cases that have both. */
  private readonly together: Float64Array;
  private readonly size: number;

  constructor(rules: readonly Rule[], activities: number, codeOf: (name: string) => number) {
    const pays = activities <= MOST_ACTIVITIES && rules.length >= LEAST_RULES_AN_ACTIVITY * activities;
    this.size = pays ? activities : 0;
    this.sweep = new DemandSweep(this.size);
    this.rulesByBit = new Array(this.sweep.failed.length * 32);
    this.violated = new Int32Array((rules.length + 31) >> 5);
    this.violatingCases = new Float64Array(rules.length);
    this.events = new Float64Array(this.size);
    this.together = new Float64Array(this.size ** 2);
    if (pays) for (const [index, rule] of rules.entries()) this.take(index, rule, rule.activities.map(codeOf));
  }

  has(rule: number): boolean {
    return this.swept.has(rule);
  }

  /** Counts the cases of a loaded trace. Gives the rules that it violates, with the `others` among them, in order. */
  tally(codes: Int32Array, positions: Positions, cases: number, others: number[]): number[] {
    if (this.swept.size === 0) return others.sort((a, b) => a - b);
    const { violated, violatingCases, found } = this;
    this.sweep.sweep(codes, positions, cases);
    for (let i = 0; i < positions.present.length; i++) this.tallyActivity(positions.present[i], positions, cases);
    for (let i = 0; i < others.length; i++) violated[others[i] >> 5] |= 1 << others[i];
    let count = 0;
    for (let word = 0; word < violated.length; violated[word++] = 0) {
      for (let bits = violated[word]; bits !== 0; bits &= bits - 1) {
        const rule = word * 32 + lowestBit(bits);
        violatingCases[rule] += cases;
        found[count++] = rule;
      }
    }
    return found.slice(0, count);
  }

  /** Nothing if the rule is not one of these. */
  countsOf(rule: number): RuleCounts | undefined {
    const { activators, bits } = this.swept.get(rule) ?? {};
    if (!activators || !bits) return undefined;
    const casesWith = (a: number, b: number) => this.together[Math.min(a, b) * this.size + Math.max(a, b)];
    const [a, b = a] = activators;
    return {
      activated: casesWith(a, a) + casesWith(b, b) - casesWith(a, b),
      violated: this.violatingCases[rule],
      activations: activators.reduce((sum, activity) => sum + this.events[activity], 0),
      violations: bits.reduce((sum, bit) => sum + this.sweep.missesOf(bit), 0),
    };
  }

  private take(index: number, rule: Rule, codes: readonly number[]): void {
    const demands = demandsOf(rule.template);
    if (demands.length === 0 || hasConditions(rule) || codes.includes(-1) || codes[0] === codes[1]) return;
    const bits = demands.map((demand) => this.sweep.bitOf(codes[demand.by], kindOf(demand), codes[1 - demand.by]));
    for (const bit of bits) {
      this.sweep.watch(bit);
      this.rulesByBit[bit] = [...(this.rulesByBit[bit] ?? []), index];
    }
    this.swept.set(index, { activators: demands.map(({ by }) => codes[by]), bits });
  }

  private tallyActivity(activity: number, { of, present }: Positions, cases: number): void {
    const { together, violated, rulesByBit, size } = this;
    const { failed, watched, words } = this.sweep;
    this.events[activity] += cases * of[activity].length;
    for (let i = 0; i < present.length; i++)
      if (activity <= present[i]) together[activity * size + present[i]] += cases;
    for (let slot = activity * KINDS * words, end = slot + KINDS * words; slot < end; slot++) {
      for (let bits = failed[slot] & watched[slot]; bits !== 0; bits &= bits - 1) {
        const rules = rulesByBit[slot * 32 + lowestBit(bits)];
        for (let i = 0; i < rules.length; i++) violated[rules[i] >> 5] |= 1 << rules[i];
      }
    }
  }
}
