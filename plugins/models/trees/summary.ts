import { type ProcessTree, Table, Tabular, traceLength, treeHeight, treeLeaves } from 'sluice-pm/sdk';

/** A tree's size, and the length of its traces. */
export class TreeSummary extends Tabular {
  static override readonly typeId: string = 'TreeSummary';
  readonly height: number;
  /** Tau counts too. */
  readonly leaves: number;
  readonly minLength: number;
  /** Infinite if a loop can repeat an activity. */
  readonly maxLength: number;

  constructor(tree: ProcessTree) {
    super();
    const { min, max } = traceLength(tree);
    this.height = treeHeight(tree);
    this.leaves = treeLeaves(tree).length;
    this.minLength = min;
    this.maxLength = max;
  }

  toTable(): Table<object> {
    return new Table([{ ...this }]);
  }
}
