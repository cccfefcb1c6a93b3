import {
  binaryTree,
  Checker,
  foldTree,
  netToTree,
  PetriNet,
  ProcessTree,
  parseTree,
  reduceTaus,
  SluiceError,
  sortTree,
  Transformer,
  Type,
  treesEqual,
  Verdict,
} from 'sluice-pm/sdk';

const ports = { inputs: { tree: ProcessTree }, outputs: { tree: ProcessTree } };

@Transformer({
  id: 'parse-tree',
  title: 'Make a process tree from text',
  summary: 'Makes a process tree from its text.',
  description:
    'The operators are -> (sequence), X (choice), + (parallel), * (loop) and O (or). Activities stand in quotes, and tau is silent.',
  examples: [`parse-tree text="->( 'a', X( 'b', tau ), +( 'c', 'd' ) )"`],
  outputs: { tree: ProcessTree },
  params: { text: Type.String({ description: 'The tree, as Sluice and pm4py print it.' }) },
})
export class ParseTree {
  run({ text }: { text: string }) {
    return { tree: parseTree(text) };
  }
}

@Transformer({
  id: 'fold-tree',
  title: "Simplify a tree's nested operators",
  summary: 'Merges nested operators of one kind, and drops needless ones and needless tau.',
  examples: [`parse-tree text="->( 'a', ->( tau, 'b' ) )" | fold-tree`],
  ...ports,
})
export class FoldTree {
  run({ tree }: { tree: ProcessTree }) {
    return { tree: foldTree(tree) };
  }
}

@Transformer({
  id: 'reduce-taus',
  title: "Drop a tree's needless silent steps",
  summary: 'Drops the tau leaves that change nothing, and leaves the operators as they are.',
  examples: [`parse-tree text="->( 'a', ->( tau, 'b' ) )" | reduce-taus`],
  ...ports,
})
export class ReduceTaus {
  run({ tree }: { tree: ProcessTree }) {
    return { tree: reduceTaus(tree) };
  }
}

@Transformer({
  id: 'sort-tree',
  title: "Put a tree's branches in order",
  summary: 'Puts children in a fixed order wherever their order means nothing.',
  examples: [`parse-tree text="X( 'b', 'a' )" | sort-tree`],
  ...ports,
})
export class SortTree {
  run({ tree }: { tree: ProcessTree }) {
    return { tree: sortTree(tree) };
  }
}

@Transformer({
  id: 'binary-tree',
  title: 'Give each tree operator two children',
  summary: 'Gives every operator exactly two children. The language stays the same.',
  examples: ['read example.xes | inductive-miner | binary-tree'],
  ...ports,
})
export class BinaryTree {
  run({ tree }: { tree: ProcessTree }) {
    return { tree: binaryTree(tree) };
  }
}

@Transformer({
  id: 'net-to-tree',
  title: 'Turn a net into a tree',
  summary: 'Recovers the process tree of a block-structured net.',
  examples: ['read example.xes | inductive-miner | reduce-net | net-to-tree'],
  inputs: { net: PetriNet },
  outputs: { tree: ProcessTree },
})
export class NetToTree {
  run({ net }: { net: PetriNet }) {
    const tree = netToTree(net);
    if (tree) return { tree };
    throw new SluiceError(
      'The net is not block-structured, so it has no process tree: its choices, parallel parts and loops do not nest.\n' +
        'Run soundness to see whether it has a fault, or keep it as a net.',
    );
  }
}

@Checker({
  id: 'tree-equal',
  title: 'Check that two trees are equal',
  summary: 'Checks that two trees are the same after folding, whatever the order under choice, parallel and or.',
  examples: [`parse-tree text="X( 'a', 'b' )" | parse-tree text="X( 'b', 'a' )" | tree-equal`],
  inputs: { tree: ProcessTree, other: ProcessTree },
})
export class TreeEqual {
  run({ tree, other }: { tree: ProcessTree; other: ProcessTree }) {
    if (treesEqual(tree, other)) return { verdict: Verdict.holds('The trees have the same structure.') };
    let [left, right] = [tree, other].map((side) => sortTree(foldTree(side)));
    for (let inner = soleDifference(left, right); inner; inner = soleDifference(left, right)) [left, right] = inner;
    return { verdict: Verdict.violated('The trees differ in structure.', { tree: left.text, other: right.text }) };
  }
}

/** The one pair of children in which two nodes differ, if that is all. */
function soleDifference(left: ProcessTree, right: ProcessTree): [ProcessTree, ProcessTree] | undefined {
  if (left.operator !== right.operator || left.children.length !== right.children.length) return undefined;
  const looksSame = (a: ProcessTree, b: ProcessTree) => a.operator === b.operator && a.label === b.label;
  const pairs = left.children.map((child, at): [ProcessTree, ProcessTree] => [child, right.children[at]]);
  // Looking deeper is needed only to choose among several, which keeps a long chain of nodes quick.
  const suspects = pairs.filter(([a, b]) => a.operator !== null || !looksSame(a, b));
  const differing = suspects.length > 1 ? suspects.filter(([a, b]) => !looksSame(a, b) || a.text !== b.text) : suspects;
  return differing.length === 1 ? differing[0] : undefined;
}
