// Counts, in one pass over the variants, how many cases activate and satisfy each candidate rule.
import type { EventLog, Monitor } from 'sluice-pm/sdk';
import { activityFinder, BoundRule } from '../checking/bound-rule.js';
import { DemandSweep, KINDS, kindOf } from '../checking/demand-sweep.js';
import { Positions } from '../checking/positions.js';
import type { Rule } from '../rules/rules.js';
import { type Demand, demandsOf } from '../rules/templates.js';
import { BINARY_CANDIDATES, instantiate, UNARY_CANDIDATES } from './candidates.js';

export interface Tally {
  readonly activated: number;
  readonly violated: number;
}

/** A candidate's demands, with `by` 0 for the stand-in `a` and 1 for `b`. */
function demandsOn({ template, activities }: Rule): Demand[] {
  return demandsOf(template).map((demand) => ({ ...demand, by: activities[demand.by] === 'a' ? 0 : 1 }));
}

const keyOf = ({ by, scope, forbids }: Demand) => `${by} ${scope} ${forbids}`;
const DEMANDS = [...new Map(BINARY_CANDIDATES.flatMap(demandsOn).map((demand) => [keyOf(demand), demand])).values()];
const DEMAND_KINDS = DEMANDS.map(kindOf);
const CANDIDATE_DEMANDS = BINARY_CANDIDATES.map(demandsOn);
/** For each binary candidate, a bit for each of its demands. */
const MASKS = BINARY_CANDIDATES.map((candidate) =>
  demandsOn(candidate).reduce((mask, demand) => mask | (1 << DEMANDS.map(keyOf).indexOf(keyOf(demand))), 0),
);

export class Tallies {
  private readonly size: number;
  private readonly sweep: DemandSweep;
  private readonly casesWith: Float64Array;
  /** By activity and unary candidate, the violating cases among those that have the activity. */
  private readonly unaryViolations: Float64Array[];
  /** By pair, the cases that have both activities, by the mask of the demands that they fail. */
  private readonly failures: Map<number, number>[];

  constructor(
    private readonly log: EventLog,
    monitor: Monitor,
  ) {
    this.size = log.activities.length;
    this.sweep = new DemandSweep(this.size);
    this.failures = new Array(this.size ** 2);
    this.casesWith = new Float64Array(this.size);
    this.unaryViolations = log.activities.map(() => new Float64Array(UNARY_CANDIDATES.length));
    const [positions, codeOf, variants] = [new Positions(this.size), activityFinder(log), log.variants()];
    const unary = log.activities.map((name) =>
      UNARY_CANDIDATES.map((each) => new BoundRule(instantiate(each, name, name), log, codeOf)),
    );
    for (const [done, { codes, cases }] of variants.entries()) {
      monitor.checkpoint();
      monitor.progress(done, variants.length);
      positions.load(codes);
      this.sweep.sweep(codes, positions, cases);
      for (const a of positions.present) {
        this.casesWith[a] += cases;
        for (let at = 0; at < unary[a].length; at++)
          this.unaryViolations[a][at] += cases * unary[a][at].check(positions, 0);
        for (const b of positions.present) if (a < b) this.addPair(a, b, cases);
      }
    }
  }

  /** For each of `UNARY_CANDIDATES`. */
  ofActivity(a: number): Tally[] {
    const { caseCount } = this.log;
    return UNARY_CANDIDATES.map(({ template }, at) => ({
      activated: caseCount,
      violated: this.unaryViolations[a][at] + (template === 'Absence' ? 0 : caseCount - this.casesWith[a]),
    }));
  }

  /** For each of `BINARY_CANDIDATES`; `a` is below `b`. */
  ofPair(a: number, b: number): Tally[] {
    const failures = [...(this.failures[a * this.size + b] ?? [])];
    const both = failures.reduce((sum, [, cases]) => sum + cases, 0);
    const alone = [this.casesWith[a] - both, this.casesWith[b] - both];
    const { caseCount } = this.log;
    const neither = caseCount - both - alone[0] - alone[1];
    return BINARY_CANDIDATES.map((candidate, at) => {
      const demands = CANDIDATE_DEMANDS[at];
      if (demands.length === 0)
        return { activated: caseCount, violated: neither + (candidate.template === 'Choice' ? 0 : both) };
      const lonely = demands.reduce((sum, { by }) => sum + alone[by], 0);
      const failing = failures.reduce((sum, [mask, cases]) => sum + (mask & MASKS[at] ? cases : 0), 0);
      return { activated: both + lonely, violated: failing + (demands[0].forbids ? 0 : lonely) };
    });
  }

  private addPair(a: number, b: number, cases: number): void {
    const { failed, words } = this.sweep;
    const ofA = a * KINDS * words + (b >> 5);
    const ofB = b * KINDS * words + (a >> 5);
    let mask = 0;
    for (let bit = 0; bit < DEMANDS.length; bit++) {
      const shift = DEMAND_KINDS[bit] * words;
      mask |= ((DEMANDS[bit].by === 0 ? failed[ofA + shift] >> b : failed[ofB + shift] >> a) & 1) << bit;
    }
    const pair = a * this.size + b;
    this.failures[pair] ??= new Map();
    this.failures[pair].set(mask, (this.failures[pair].get(mask) ?? 0) + cases);
  }
}
