import {
  Analyser,
  type Context,
  Display,
  nodeLengths,
  ProcessTree,
  remainingLengths,
  Table,
  treeNodes,
  treeRegex,
  View,
} from 'sluice-pm/sdk';
import { TreeRegex } from './regex.js';

@Analyser({
  id: 'tree-regex',
  title: 'Turn a tree into a regex',
  summary: "Gives a regular expression for a tree's traces.",
  description:
    'Each activity is one character. The limits are a million characters, and 2,000 states for one parallel or inclusive part.',
  examples: [`parse-tree text="->( 'a', +( 'b', 'c' ), *( 'd', tau ) )" | tree-regex`],
  inputs: { tree: ProcessTree },
  outputs: { regex: TreeRegex },
})
export class RegexOfTree {
  run({ tree }: { tree: ProcessTree }, context: Context) {
    const { pattern, symbols } = treeRegex(tree, context);
    return { regex: new TreeRegex(pattern, symbols) };
  }
}

@View({ id: 'tree-regex-view', summary: 'Shows a regular expression and its symbols.', inputs: { regex: TreeRegex } })
export class TreeRegexView {
  run({ regex }: { regex: TreeRegex }) {
    const rows = Object.entries(regex.symbols).map(([activity, symbol]) => ({ symbol, activity }));
    const columns = [
      { key: 'symbol', label: 'Symbol' },
      { key: 'activity', label: 'Activity' },
    ];
    return {
      view: new Display('Regular expression', [
        { kind: 'text', text: regex.pattern, code: true },
        { kind: 'table', table: new Table(rows, columns) },
      ]),
    };
  }
}

@Analyser({
  id: 'tree-nodes',
  title: 'List the nodes of a tree',
  summary:
    'Lists the nodes of a tree from the bottom up, with how many activities each does and how many remain after it.',
  examples: ['read example.xes | inductive-miner | tree-nodes'],
  inputs: { tree: ProcessTree },
  outputs: { nodes: Table },
})
export class ListTreeNodes {
  run({ tree }: { tree: ProcessTree }) {
    const nodes = treeNodes(tree);
    const [lengths, remaining] = [nodeLengths(nodes), remainingLengths(nodes)];
    const numbers = new Map(nodes.map((node, index) => [node, index + 1]));
    const rows = nodes.map((node) => ({
      node: numbers.get(node),
      parent: node.parent && numbers.get(node.parent),
      kind: node.tree.operator ?? (node.tree.isTau ? 'tau' : 'activity'),
      activity: node.tree.label,
      minLength: lengths.get(node)?.min,
      maxLength: lengths.get(node)?.max,
      minRemaining: remaining.get(node)?.min,
      maxRemaining: remaining.get(node)?.max,
    }));
    return { nodes: new Table(rows) };
  }
}
