import {
  type Diagnosis,
  type EventLog,
  NetBuilder,
  ReplayedLog,
  type ReplayedTrace,
  Table,
  type TableColumn,
} from 'sluice-pm/sdk';
import { describeRule, type Rules, ruleText } from '../rules/rules.js';
import { demandsOf, looksAhead } from '../rules/templates.js';
import { activityFinder, BoundRule } from './bound-rule.js';
import { Positions } from './positions.js';

/** What the rules say of a case. Its fitness is the share of the rules that it satisfies. */
export interface RuleDiagnosis extends Diagnosis {
  /** The indices of the rules that it violates. */
  readonly violated: readonly number[];
}

/** How one rule fares in a log. `activated` and `violated` count cases, the other two events. */
export interface RuleCounts {
  activated: number;
  violated: number;
  activations: number;
  violations: number;
}

/** The cases of one variant that violate the same rules. Without `caseIndices`, they are all its cases. */
export interface CaseGroup {
  readonly variant: number;
  readonly caseIndices?: readonly number[];
}

const RULES_NAMED = 10;

/** A log with the rules that each case violates. Conditions can part the cases of a variant, so a trace here may be a part of one. */
export class Compliance extends ReplayedLog<RuleDiagnosis> {
  static override readonly typeId: string = 'sluice/Compliance';

  constructor(
    log: EventLog,
    readonly model: Rules,
    readonly counts: readonly Readonly<RuleCounts>[],
    private readonly groups: readonly CaseGroup[],
    diagnoses: readonly RuleDiagnosis[],
  ) {
    // Rules have no net.
    super(log, new NetBuilder().build(), diagnoses);
  }

  get summary(): { cases: number; compliant: number } {
    return { cases: this.caseCount, compliant: this.sum(({ fits }) => Number(fits)) };
  }

  override traces(): ReplayedTrace<RuleDiagnosis>[] {
    const variants = this.log.variants();
    return this.groups.map(({ variant, caseIndices }, index) => ({
      variant: caseIndices ? { ...variants[variant], caseIndices, cases: caseIndices.length } : variants[variant],
      diagnosis: this.diagnoses[index],
    }));
  }

  override percentageOf(selection: Iterable<ReplayedTrace<RuleDiagnosis>>): number {
    const sizes = new Map(Array.from(selection, ({ variant }) => [variant.caseIndices[0], variant.cases]));
    return (100 * [...sizes.values()].reduce((a, b) => a + b, 0)) / (this.caseCount || 1);
  }

  override sum(figure: (diagnosis: RuleDiagnosis) => number): number {
    return this.traces().reduce((sum, { variant, diagnosis }) => sum + variant.cases * figure(diagnosis), 0);
  }

  /** For each rule that a case violates, the positions of the events at fault. There are none where an event is missing. */
  faultsOf(caseIndex: number): { rule: number; positions: number[] }[] {
    const { variant, diagnosis } = this.cases()[caseIndex];
    const [positions, codeOf] = [new Positions(this.log.activities.length), activityFinder(this.log)];
    positions.load(variant.codes);
    return diagnosis.violated.map((rule) => {
      const faults: number[] = [];
      new BoundRule(this.model.rules[rule], this.log, codeOf).check(positions, caseIndex, faults);
      return { rule, positions: [...new Set(faults)].sort((a, b) => a - b) };
    });
  }

  /** @experimental A missing event is settled only at the case's end, and an activation that waits in vain is no outcome yet. */
  override eventsBeforeDeviating(): (caseIndex: number) => number {
    const [positions, codeOf] = [new Positions(this.log.activities.length), activityFinder(this.log)];
    const rules = this.model.rules.map((rule) => ({
      bound: new BoundRule(rule, this.log, codeOf),
      waits: demandsOf(rule.template).some(looksAhead) && demandsOf(rule.template).every(looksAhead),
    }));
    return (index) => {
      const { variant, diagnosis } = this.cases()[index];
      positions.load(variant.codes);
      let events = variant.codes.length;
      for (const rule of diagnosis.violated) {
        const faults: number[] = [];
        rules[rule].bound.check(positions, index, faults);
        for (const fault of faults) events = Math.min(events, fault + Number(rules[rule].waits));
      }
      return events;
    };
  }

  findings({ fits, fitness, violated }: RuleDiagnosis) {
    const named = violated.slice(0, RULES_NAMED).map((rule) => ruleText(this.model.rules[rule]));
    return {
      fits,
      fitness,
      violations: violated.length,
      rules: named.join('; ') + (violated.length > RULES_NAMED ? '; …' : ''),
    };
  }

  get findingColumns(): readonly TableColumn[] {
    return [
      { key: 'fits', label: 'Complies' },
      { key: 'fitness', label: 'Rules kept', format: 'percent' },
      { key: 'violations', label: 'Rules violated' },
      { key: 'rules', label: 'Which' },
    ];
  }

  toJSON() {
    return {
      summary: this.summary,
      rules: this.model.rules.map((rule, index) => ({ ...describeRule(rule), ...this.counts[index] })),
    };
  }
}

/** An event that is at fault, or a rule that a case violates by lacking one. */
export interface Violation {
  readonly case: string;
  readonly rule: string;
  readonly sentence: string;
  /** From 1. */
  readonly position: number | null;
  readonly activity: string | null;
  readonly time: Date | null;
}

export function violationTable(compliance: Compliance, caseIndices: readonly number[]): Table<Violation> {
  const described = compliance.model.rules.map(describeRule);
  const rows = caseIndices.flatMap((index) => {
    const { id, events } = compliance.log.caseAt(index);
    return compliance.faultsOf(index).flatMap(({ rule, positions }) => {
      const row = { case: id, rule: described[rule].text, sentence: described[rule].sentence };
      if (positions.length === 0) return [{ ...row, position: null, activity: null, time: null }];
      return positions.map(
        (at): Violation => ({ ...row, position: at + 1, activity: events[at].activity, time: events[at].time ?? null }),
      );
    });
  });
  return new Table(rows, [
    { key: 'case', label: 'Case' },
    { key: 'sentence', label: 'Rule' },
    { key: 'rule', label: 'In Declare' },
    { key: 'position', label: 'Event' },
    { key: 'activity', label: 'Activity' },
    { key: 'time', label: 'Time (UTC)', format: 'time' },
  ]);
}
