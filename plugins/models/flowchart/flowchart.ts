// Draws a net for people who have never seen one: activities are boxes, and places and silent transitions become
// arrows, with a gateway only where paths part or wait for each other.
import { type Flow, formatValue, Graph, type GraphNode, type PetriNet, type Transition } from 'sluice-pm/sdk';

/** What a log adds to a flowchart. */
export interface FlowchartOptions {
  /** How often each transition fired, by its index, and in how many cases in all. */
  readonly counts?: { readonly firings: readonly number[]; readonly cases: number };
  /** Changes the box that stands for these transitions, which share a label. */
  box?(transitions: readonly Transition[]): Partial<GraphNode>;
}

/** How to read a flowchart. */
export const FLOWCHART_CAPTION =
  'A case follows the arrows from Start to End. At × it takes one way; at + it takes all of them side by side, or ' +
  'waits until all are done.';

interface Node {
  readonly kind: 'start' | 'end' | 'box' | 'choice' | 'parallel';
  readonly transitions: Transition[];
  readonly incoming: Set<Arrow>;
  /** By where they lead. */
  readonly outgoing: Map<Node, Arrow>;
}

interface Arrow {
  readonly from: Node;
  readonly to: Node;
  count: number;
}

const LOOKS: Readonly<Record<Node['kind'], Omit<GraphNode, 'id'>>> = {
  start: { shape: 'ellipse', label: 'Start' },
  end: { shape: 'ellipse', label: 'End' },
  box: {},
  choice: { shape: 'diamond', label: '×', tooltip: 'One of the ways' },
  parallel: { shape: 'diamond', label: '+', tooltip: 'All of the ways' },
};

/** The net as boxes and gateways; `undefined` if arrows cannot express it, as with arc weights or no final marking. */
export function flowchart(net: PetriNet, { counts, box }: FlowchartOptions = {}): Graph | undefined {
  const { initial, final, transitions } = net;
  const isPlain = (flows: readonly Flow[]) => flows.length > 0 && flows.every(({ weight }) => weight === 1);
  if (!final || ![flowsOf(initial), flowsOf(final), ...transitions.map(({ inputs }) => inputs)].every(isPlain))
    return undefined;
  if (!transitions.every(({ outputs }) => isPlain(outputs))) return undefined;
  const chart = chartOf(net, flowsOf(initial), flowsOf(final), counts);
  chart.removeNeedlessGateways();
  const ids = new Map([...chart.nodes].map((node, index) => [node, `n${index}`]));
  const arrows = [...chart.nodes].flatMap(({ outgoing }) => [...outgoing.values()]);
  const most = arrows.reduce((highest, { count }) => Math.max(highest, count), 1);
  const nodes = [...ids].map(([{ kind, transitions }, id]) => ({
    id,
    ...LOOKS[kind],
    ...(kind === 'box' && { label: transitions[0].label ?? '', ...box?.(transitions) }),
  }));
  const edges = arrows.map(({ from, to, count }) => ({
    from: ids.get(from) as string,
    to: ids.get(to) as string,
    ...(counts && { weight: count / most, dashed: count === 0 }),
    // Elsewhere the number is that of the box before.
    ...(counts && (from.kind === 'choice' || from.kind === 'start') && { label: formatValue(count) }),
  }));
  return new Graph(nodes, edges, { layout: 'down' });
}

function flowsOf(marking: readonly number[]): Flow[] {
  return marking.flatMap((weight, place) => (weight > 0 ? { place, weight } : []));
}

/** Transitions with the same label and outputs share a box, so a follows model has one for each activity. */
function chartOf(net: PetriNet, initial: Flow[], final: Flow[], counts: FlowchartOptions['counts']): Chart {
  const chart = new Chart();
  const start = chart.add('start');
  const places = net.places.map(() => chart.add('choice'));
  const shared = new Map<string, Node>();
  const nodeFor = (kind: Node['kind'], role: string, flows: readonly Flow[]) => {
    const key = `${kind} ${flows.map(({ place }) => place).sort()} ${role}`;
    if (!shared.has(key)) shared.set(key, chart.add(kind));
    return shared.get(key) as Node;
  };
  const take = (flows: readonly Flow[], to: Node, count: number) => {
    if (flows.length === 1) return chart.link([places[flows[0].place], to], count);
    const join = nodeFor('parallel', 'join', flows);
    for (const { place } of flows) chart.link([places[place], join], count);
    chart.link([join, nodeFor('choice', 'join', flows), to], count);
  };
  const give = (from: Node, flows: readonly Flow[], count: number) => {
    if (flows.length === 1) return chart.link([from, places[flows[0].place]], count);
    const split = nodeFor('parallel', 'split', flows);
    chart.link([from, nodeFor('choice', 'split', flows), split], count);
    for (const { place } of flows) chart.link([split, places[place]], count);
  };
  give(start, initial, counts?.cases ?? 0);
  for (const transition of net.transitions) {
    const { label, inputs, outputs, index } = transition;
    const step = label === null ? chart.add('choice') : nodeFor('box', label, outputs);
    step.transitions.push(transition);
    take(inputs, step, counts?.firings[index] ?? 0);
    give(step, outputs, counts?.firings[index] ?? 0);
  }
  take(final, chart.add('end'), counts?.cases ?? 0);
  return chart;
}

class Chart {
  readonly nodes = new Set<Node>();

  add(kind: Node['kind']): Node {
    const node: Node = { kind, transitions: [], incoming: new Set(), outgoing: new Map() };
    this.nodes.add(node);
    return node;
  }

  /** Adds to the arrows along a path, which are made where they are missing. */
  link(path: readonly Node[], count: number): void {
    for (let at = 1; at < path.length; at++) {
      const [from, to] = [path[at - 1], path[at]];
      const arrow = from.outgoing.get(to) ?? { from, to, count: 0 };
      arrow.count += count;
      from.outgoing.set(to, arrow);
      to.incoming.add(arrow);
    }
  }

  /** A choice with one way out decides nothing, and one that only follows another choice is part of that. */
  removeNeedlessGateways(): void {
    for (let before = 0; before !== this.nodes.size; ) {
      before = this.nodes.size;
      for (const node of this.nodes) {
        if (node.kind !== 'choice' || node.outgoing.has(node)) continue;
        const [ins, outs] = [[...node.incoming], [...node.outgoing.values()]];
        // Several arrows into a parallel gateway would mean that it waits for them all.
        if (outs.length === 1 && (outs[0].to.kind !== 'parallel' || ins.length === 1))
          this.replace(
            node,
            ins.map(({ from, count }) => ({ from, to: outs[0].to, count })),
          );
        else if (ins.length === 1 && ins[0].from.kind === 'choice')
          this.replace(
            node,
            outs.map(({ to, count }) => ({ from: ins[0].from, to, count })),
          );
      }
    }
  }

  private replace(node: Node, arrows: readonly Arrow[]): void {
    const wouldMerge = ({ from, to }: Arrow) => from.outgoing.has(to) && from.kind === 'parallel';
    if (arrows.some(wouldMerge)) return;
    for (const { from } of node.incoming) from.outgoing.delete(node);
    for (const arrow of node.outgoing.values()) arrow.to.incoming.delete(arrow);
    this.nodes.delete(node);
    for (const { from, to, count } of arrows) this.link([from, to], count);
  }
}
