import { type Monitor, netToTree, PetriNet, type ProcessTree, treeHeight } from 'sluice-pm/sdk';
import type { Outcome, Problem } from './problem.js';
import { Branch, type Edge, ENTRY, EXIT } from './tree-branch.js';
import { Parallel } from './tree-parallel.js';
import { Workspace } from './tree-workspace.js';

/** Blocks call each other, so their depth is limited by the stack. */
const MOST_HEIGHT = 400;

/**
 * The net's tree if the tree method can use it, or else why not. Every transition is a leaf, silent ones too, with its
 * index for a label, so that a run of the tree is a firing sequence of the net.
 */
export function usableTree({ net }: Problem): ProcessTree | string {
  const transitions = net.transitions.map(({ id, index }) => ({ id, label: `${index}` }));
  const tree = netToTree(new PetriNet({ ...net.toJSON(), transitions }));
  if (!tree) return 'is not made of nested sequences, choices, parallel parts and loops';
  if (treeHeight(tree) > MOST_HEIGHT) return `is nested more than ${MOST_HEIGHT} deep`;
  return sharesLabelInParallel(tree, net) ? 'has several transitions with one label in parallel' : tree;
}

function sharesLabelInParallel(tree: ProcessTree, { transitions }: PetriNet): boolean {
  const visible = transitions.flatMap(({ label }) => label ?? []);
  if (new Set(visible).size === visible.length) return false;
  let shares = false;
  tree.reduce<string[]>(({ operator, label: index }, children) => {
    const label = index === null ? null : transitions[Number(index)].label;
    const labels = label === null ? children.flat() : [label];
    const distinct = [...new Set(labels)];
    shares ||= operator === 'parallel' && distinct.length < labels.length;
    return distinct;
  });
  return shares;
}

/** Where the events of an activity go: to some edges of a branch, which is child number `child` of a block. */
interface Stop {
  readonly branch: Branch;
  readonly edges: readonly Edge[];
  readonly block: Parallel | undefined;
  readonly child: number;
}

/** A branch, with the edges that can take each activity. */
interface Draft {
  readonly branch: Branch;
  readonly edgesOf: Map<number, Edge[]>;
}

/** Turns a tree into branches and parallel blocks, and deals each trace out to them. */
export class TreeAligner {
  private readonly work = new Workspace();
  private readonly root: Branch;
  /** By activity, from the root down. */
  private readonly stops: Stop[][];

  constructor(
    private readonly problem: Problem,
    tree: ProcessTree,
    private readonly monitor: Monitor,
  ) {
    this.stops = problem.activities.map(() => []);
    const draft = this.draftOf(tree);
    this.addStops(draft, undefined, 0);
    for (const stops of this.stops) stops.reverse();
    this.root = draft.branch;
  }

  align(trace: Int32Array): Outcome {
    const { root, work } = this;
    work.clear(trace.length);
    this.deal(trace);
    root.trace(0, root.size, -1);
    this.collect(trace);
    return { steps: work.steps(trace.length) };
  }

  private deal(trace: Int32Array): void {
    for (let position = 0; position < trace.length; position++) {
      const stops = this.stops[trace[position]];
      for (let i = 0; i < stops.length; i++) {
        const { branch, edges, block, child } = stops[i];
        block?.addEvent(child);
        branch.addEvent(edges, position);
      }
    }
  }

  private collect(trace: Int32Array): void {
    for (let position = 0; position < trace.length; position++) {
      const stops = this.stops[trace[position]];
      for (let i = 0; i < stops.length; i++) {
        stops[i].block?.clear();
        stops[i].branch.clear();
      }
    }
  }

  private draftOf(tree: ProcessTree): Draft {
    const draft = { branch: new Branch(this.work, this.monitor), edgesOf: new Map() };
    this.connect(draft, ENTRY, tree, EXIT);
    draft.branch.seal();
    return draft;
  }

  private connect(draft: Draft, from: number, { operator, label, children }: ProcessTree, to: number): void {
    const { branch } = draft;
    if (operator === 'parallel') this.connectParallel(draft, from, children, to);
    else if (operator === 'choice') for (const child of children) this.connect(draft, from, child, to);
    else if (operator === 'sequence') {
      const states = [from, ...children.slice(1).map(() => branch.addState()), to];
      for (let i = 0; i < children.length; i++) this.connect(draft, states[i], children[i], states[i + 1]);
    } else if (operator === 'loop') {
      const [before, after] = [branch.addState(), branch.addState()];
      branch.addEdge(from, before, 0);
      branch.addEdge(after, to, 0);
      this.connect(draft, before, children[0], after);
      for (const child of children.slice(1)) this.connect(draft, after, child, before);
    } else if (label === null) branch.addEdge(from, to, 0);
    else {
      const { activityOf, logCosts, modelCosts } = this.problem;
      const transition = Number(label);
      const activity = activityOf[transition];
      const leaf = { transition, logCost: activity < 0 ? 0 : logCosts[activity] };
      const edge = branch.addEdge(from, to, modelCosts[transition], leaf);
      if (activity >= 0) listEdge(draft, activity, edge);
    }
  }

  private connectParallel(draft: Draft, from: number, children: readonly ProcessTree[], to: number): void {
    const drafts = children.map((child) => this.draftOf(child));
    const branches = drafts.map(({ branch }) => branch);
    const block = new Parallel(branches, this.work);
    const cost = branches.reduce((sum, branch) => sum + branch.cost, 0);
    const edge = draft.branch.addEdge(from, to, cost, undefined, block);
    for (let child = 0; child < drafts.length; child++) {
      this.addStops(drafts[child], block, child);
      for (const activity of drafts[child].edgesOf.keys()) listEdge(draft, activity, edge);
    }
  }

  private addStops({ branch, edgesOf }: Draft, block: Parallel | undefined, child: number): void {
    edgesOf.forEach((edges, activity) => {
      this.stops[activity].push({ branch, edges, block, child });
    });
  }
}

function listEdge({ edgesOf }: Draft, activity: number, edge: Edge): void {
  const edges = edgesOf.get(activity);
  if (edges) edges.push(edge);
  else edgesOf.set(activity, [edge]);
}
