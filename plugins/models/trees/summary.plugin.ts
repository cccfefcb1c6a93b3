import { Analyser, type Block, Display, OPERATOR_SIGNS, ProcessTree, treeGraph, View } from 'sluice-pm/sdk';
import { TreeSummary } from './summary.js';

@Analyser({
  id: 'tree-summary',
  title: 'Sum up a process tree',
  summary: "Gives a process tree's height and leaves, and the least and greatest length of its traces.",
  examples: ['read example.xes | inductive-miner | tree-summary'],
  inputs: { tree: ProcessTree },
  outputs: { summary: TreeSummary },
})
export class SummariseTree {
  run({ tree }: { tree: ProcessTree }) {
    return { summary: new TreeSummary(tree) };
  }
}

@View({ id: 'tree-summary-view', summary: "Shows a tree's summary as figures.", inputs: { summary: TreeSummary } })
export class TreeSummaryView {
  run({ summary }: { summary: TreeSummary }) {
    return { view: new Display('Tree summary', [figuresOf(summary)]) };
  }
}

@View({ id: 'tree-view', summary: 'Shows a process tree as a drawing and as text.', inputs: { tree: ProcessTree } })
export class TreeView {
  run({ tree }: { tree: ProcessTree }) {
    const used = new Set<string | null>(tree.bottomUp().map(({ operator }) => operator));
    const legend = Object.entries(OPERATOR_SIGNS)
      .filter(([operator]) => used.has(operator))
      .map(([, { sign, meaning }]) => ({ symbol: sign, text: meaning }));
    return {
      view: new Display('Process tree', [
        figuresOf(new TreeSummary(tree)),
        { kind: 'graph', graph: treeGraph(tree), caption: 'A dark bar is a silent step.', legend },
        { kind: 'text', text: tree.text, code: true },
      ]),
    };
  }
}

function figuresOf({ height, leaves, minLength, maxLength }: TreeSummary): Block {
  const figures = [
    { label: 'Height', value: height },
    { label: 'Leaves', value: leaves },
    { label: 'Shortest trace', value: minLength },
    { label: 'Longest trace', value: maxLength },
  ];
  return { kind: 'figures', figures };
}
