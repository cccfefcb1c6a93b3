import type { Block } from '../view/display.js';
import { Portable } from './object-type.js';

/** A checker's answer. A search that ran out of budget is `unknown`, never a guess. */
export class Verdict extends Portable {
  static readonly typeId: string = 'Verdict';

  private constructor(
    readonly status: 'holds' | 'violated' | 'unknown',
    readonly reason: string | null,
    /** What shows the violation, as JSON: a trace, a case, a counterexample. */
    readonly witness: unknown = null,
    /** What is shown beside the answer: a proof, or the witness drawn on the model. */
    readonly evidence: readonly Block[] = [],
  ) {
    super();
  }

  static holds(reason?: string): Verdict {
    return new Verdict('holds', reason ?? null);
  }

  static violated(reason: string, witness?: unknown): Verdict {
    return new Verdict('violated', reason, witness);
  }

  static unknown(reason: string): Verdict {
    return new Verdict('unknown', reason);
  }

  /** The same answer, with more to look at. Evidence is not part of the JSON. */
  showing(...evidence: Block[]): Verdict {
    return new Verdict(this.status, this.reason, this.witness, [...this.evidence, ...evidence]);
  }

  toJSON(): { status: Verdict['status']; reason: string | null; witness: unknown } {
    return { status: this.status, reason: this.reason, witness: this.witness };
  }
}
