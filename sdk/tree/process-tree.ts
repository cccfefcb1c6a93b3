import { SluiceError } from '../plugin/errors.js';
import { type Codec, Portable } from '../plugin/object-type.js';
import { didYouMean } from '../plugin/suggest.js';

/** A loop runs its first child, then any number of times one of the others and the first again. */
export type Operator = 'sequence' | 'choice' | 'parallel' | 'loop' | 'or';

export const OPERATOR_SYMBOLS: Readonly<Record<Operator, string>> = {
  sequence: '->',
  choice: 'X',
  parallel: '+',
  loop: '*',
  or: 'O',
};

/** Children before their parent: a leaf's label, or an operator with its number of children. */
type Stored = (string | null | [Operator, number])[];

/** A block-structured model; every node is a tree itself. Immutable, and no method recurses, so depth is no limit. */
export class ProcessTree extends Portable {
  static readonly typeId: string = 'ProcessTree';
  static readonly codec: Codec<ProcessTree, Stored> = {
    version: 1,
    encode: (tree) =>
      tree.bottomUp().map((node) => (node.operator ? [node.operator, node.children.length] : node.label)),
    decode(stored) {
      const stack: ProcessTree[] = [];
      for (const node of stored) {
        stack.push(Array.isArray(node) ? ProcessTree.of(node[0], stack.splice(-node[1])) : ProcessTree.leaf(node));
      }
      return stack[0];
    },
  };

  /** The silent leaf. */
  static readonly tau: ProcessTree = new ProcessTree(null, null, []);

  private constructor(
    /** `null` for a leaf. */
    readonly operator: Operator | null,
    /** A leaf's activity; `null` for tau and for operators. */
    readonly label: string | null,
    readonly children: readonly ProcessTree[],
  ) {
    super();
  }

  /** An activity, or tau for `null`. */
  static leaf(label: string | null): ProcessTree {
    return label === null ? ProcessTree.tau : new ProcessTree(null, label, []);
  }

  /** An operator over its children; a string stands for an activity. */
  static of(operator: Operator, children: readonly (ProcessTree | string)[]): ProcessTree {
    if (!Object.hasOwn(OPERATOR_SYMBOLS, operator)) {
      const known = Object.keys(OPERATOR_SYMBOLS);
      throw new SluiceError(
        `A process tree has no operator "${operator}".${didYouMean(String(operator), known)}\nUse one of: ${known.join(', ')}.`,
      );
    }
    const least = operator === 'loop' ? 2 : 1;
    if (children.length < least) {
      throw new SluiceError(`The operator ${OPERATOR_SYMBOLS[operator]} needs ${least} or more children.`);
    }
    const trees = children.map((child) => (typeof child === 'string' ? ProcessTree.leaf(child) : child));
    return new ProcessTree(operator, null, trees);
  }

  get isTau(): boolean {
    return this.operator === null && this.label === null;
  }

  /** Every node after its children, from left to right. */
  bottomUp(): ProcessTree[] {
    const order: ProcessTree[] = [];
    const pending: ProcessTree[] = [this];
    for (let node = pending.pop(); node; node = pending.pop()) {
      order.push(node);
      for (const child of node.children) pending.push(child);
    }
    return order.reverse();
  }

  /** Computes a value for each node from those of its children, and gives the root's. */
  reduce<T>(combine: (node: ProcessTree, children: T[]) => T): T {
    const stack: T[] = [];
    for (const node of this.bottomUp()) stack.push(combine(node, stack.splice(stack.length - node.children.length)));
    return stack[0];
  }

  /** The usual notation: `->( 'a', X( 'b', tau ) )`. A quote or backslash in a label gets a backslash. */
  get text(): string {
    return this.reduce<string>(({ operator, label }, children) => {
      // Concatenation, unlike join, does not copy a deep child's text at every level.
      if (operator) return `${OPERATOR_SYMBOLS[operator]}( ${children.reduce((left, right) => `${left}, ${right}`)} )`;
      return label === null ? 'tau' : `'${label.replace(/['\\]/g, '\\$&')}'`;
    });
  }

  override toString(): string {
    return this.text;
  }

  toJSON(): { text: string } {
    return { text: this.text };
  }
}
