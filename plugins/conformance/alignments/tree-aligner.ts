import { type Monitor, netToTree, type ProcessTree, type Transition, treeHeight, VisibleSteps } from 'sluice-pm/sdk';
import { LOG_STEP, modelStep, type Outcome, type Problem, type Step, syncStep } from './problem.js';
import { type Block, blockOf } from './tree-blocks.js';

/** Blocks call each other, so their depth is limited by the stack. */
const MOST_HEIGHT = 200;

/** The net's tree if the tree method can use it, or else why not. */
export function usableTree({ net }: Problem): ProcessTree | string {
  const labels = net.transitions.flatMap(({ label }) => label ?? []);
  if (new Set(labels).size < labels.length) return 'has several transitions with one label';
  const tree = netToTree(net);
  if (!tree) return 'is not made of nested sequences, choices, parallel parts and loops';
  return treeHeight(tree) > MOST_HEIGHT ? `is nested more than ${MOST_HEIGHT} deep` : tree;
}

/** Finds the visible moves on the tree, and then the silent ones between them on the net. */
export class TreeAligner {
  private readonly root: Block;
  private readonly steps: VisibleSteps;

  constructor({ net, activityOf, logCosts, modelCosts }: Problem, tree: ProcessTree, monitor: Monitor) {
    this.steps = new VisibleSteps(net, { monitor });
    const prices = (label: string) => {
      const [{ index }] = this.steps.transitionsOf(label);
      return { activity: activityOf[index], logCost: logCosts[activityOf[index]] ?? 0, modelCost: modelCosts[index] };
    };
    this.root = blockOf(tree, prices, monitor);
  }

  align(trace: Int32Array): Outcome {
    const own = [...trace.keys()].filter((position) => this.root.activities.has(trace[position]));
    this.root.load(trace, own);
    const picks = this.root.picks(0, own.length);
    const run = this.steps.runOf(picks.map(({ label }) => label)) as Transition[];
    const steps: Step[] = [];
    let [position, next] = [0, 0];
    for (const { index, label } of run) {
      const matched = label === null ? -1 : picks[next++].position;
      for (; position < matched; position++) steps.push(LOG_STEP);
      steps.push(matched < 0 ? modelStep(index) : syncStep(index));
      if (matched >= 0) position++;
    }
    for (; position < trace.length; position++) steps.push(LOG_STEP);
    return { steps };
  }
}
