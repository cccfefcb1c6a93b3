import type { EventLog } from '../log/event-log.js';
import type { Variant } from '../log/variants.js';
import type { PetriNet } from '../petri/petri-net.js';
import { Table, type TableColumn, Tabular } from '../plugin/table.js';

/** What a replayer says of one trace. Extend it with findings of your own. */
export interface Diagnosis {
  /** Whether the net can run the trace; `null` if the replayer gave up on it. */
  readonly fits: boolean | null;
  /** From 0 to 1; `null` if the replayer gave up. */
  readonly fitness: number | null;
}

/** All the cases that share a sequence of activities, and so a diagnosis. */
export interface ReplayedTrace<D extends Diagnosis = Diagnosis> {
  readonly variant: Variant;
  readonly diagnosis: D;
}

/** One case with its diagnosis. */
export interface ReplayedCase<D extends Diagnosis = Diagnosis> extends ReplayedTrace<D> {
  readonly id: string;
  /** Its position in the log. */
  readonly index: number;
}

/**
 * A log with a diagnosis of each case on a net. Equal cases share one. A replayer extends this class,
 * and its result can then be filtered by, written as a table and copied into the log like any other.
 */
export abstract class ReplayedLog<D extends Diagnosis = Diagnosis> extends Tabular {
  static override readonly typeId: string = 'ReplayedLog';

  constructor(
    /** The original log. */
    readonly log: EventLog,
    readonly net: PetriNet,
    /** One for each of `log.variants()`. */
    readonly diagnoses: readonly D[],
  ) {
    super();
  }

  /** What the table shows of a diagnosis: a plain value for each of `findingColumns`. */
  abstract findings(diagnosis: D): Readonly<Record<string, string | number | boolean | null>>;
  abstract get findingColumns(): readonly TableColumn[];

  get caseCount(): number {
    return this.log.caseCount;
  }

  /** The number of distinct traces. */
  get traceCount(): number {
    return this.diagnoses.length;
  }

  /** The distinct traces, most frequent first. */
  traces(): ReplayedTrace<D>[] {
    return this.log.variants().map((variant, index) => ({ variant, diagnosis: this.diagnoses[index] }));
  }

  /** Every case, in the log's order. */
  cases(): readonly ReplayedCase<D>[] {
    return indexOf(this).cases;
  }

  [Symbol.iterator](): Iterator<ReplayedCase<D>> {
    return this.cases()[Symbol.iterator]();
  }

  /** The first case with this id. */
  caseById(id: string): ReplayedCase<D> | undefined {
    return indexOf(this).byId.get(id);
  }

  /** The position in the log of the first case with this id; -1 if there is none. */
  indexOfCase(id: string): number {
    return this.caseById(id)?.index ?? -1;
  }

  /** The fewest traces that hold at least this percentage of the cases. */
  mostFrequent(percentage: number): ReplayedTrace<D>[] {
    let held = 0;
    return this.traces().filter(({ variant }) => {
      held += variant.cases;
      return (held - variant.cases) * 100 < percentage * this.caseCount;
    });
  }

  /** The percentage of all cases that follow one of these traces, or the trace of one of these cases. */
  percentageOf(selection: Iterable<ReplayedTrace<D>>): number {
    const variants = new Set(Array.from(selection, ({ variant }) => variant));
    const cases = [...variants].reduce((sum, variant) => sum + variant.cases, 0);
    return cases === 0 ? 0 : (100 * cases) / this.caseCount;
  }

  /** Adds up a figure over all cases. */
  sum(figure: (diagnosis: D) => number): number {
    return this.log.variants().reduce((sum, { cases }, index) => sum + cases * figure(this.diagnoses[index]), 0);
  }

  /** @experimental Gives, for a case that does not fit, how many of its events are known to have come before that was settled. */
  eventsBeforeDeviating(): (caseIndex: number) => number {
    return () => 0;
  }

  /** A row per case. */
  toTable(): Table<object> {
    const rows = this.cases().map(({ id, diagnosis }) => ({ case: id, ...this.findings(diagnosis) }));
    return new Table(rows, [{ key: 'case', label: 'Case' }, ...this.findingColumns]);
  }
}

interface CaseIndex<D extends Diagnosis> {
  readonly cases: readonly ReplayedCase<D>[];
  readonly byId: ReadonlyMap<string, ReplayedCase<D>>;
}

// Kept outside the object, which is restored from its stored fields alone.
const indexes = new WeakMap<ReplayedLog, CaseIndex<Diagnosis>>();

function indexOf<D extends Diagnosis>(replayed: ReplayedLog<D>): CaseIndex<D> {
  if (!indexes.has(replayed)) {
    const cases = new Array<ReplayedCase<D>>(replayed.caseCount);
    for (const { variant, diagnosis } of replayed.traces()) {
      for (const index of variant.caseIndices)
        cases[index] = { id: replayed.log.caseAt(index).id, index, variant, diagnosis };
    }
    indexes.set(replayed, { cases, byId: new Map(cases.toReversed().map((entry) => [entry.id, entry])) });
  }
  return indexes.get(replayed) as CaseIndex<D>;
}
