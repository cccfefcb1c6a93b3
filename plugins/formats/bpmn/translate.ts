// A process as a Petri net with a place for each sequence flow, after Dijkman, Dumas and Ouyang, "Semantics and
// analysis of business process models in BPMN" (2008).
import { explore, type MarkingStore, NetBuilder, type PetriNet, skeletonOf } from 'sluice-pm/sdk';
import { definitionOf, type Element, hasCondition, is, nameOf, unsupported } from './elements.js';
import { type Refuse, Scope } from './scope.js';

/** A branch of an inclusive split: its first place, and the place to mark if it is not taken. */
interface Branch {
  readonly start: string;
  readonly skipped: readonly string[];
}

/** Translates a process and its subprocesses, with ids that are unique across them all. */
export class Translator {
  /** Tasks without a name, which become silent. */
  readonly unnamed: Element[] = [];
  hasConditions = false;
  private ids = 0;

  constructor(readonly refuse: Refuse) {}

  newId(prefix: string): string {
    return `${prefix}${++this.ids}`;
  }

  /** The net from `source` to `sink`, and whether a token that reaches the sink is always the last one. */
  translate(process: Element, source: string, sink: string): { net: PetriNet; endsOnce: boolean } {
    const scope = new Scope(process, this.refuse);
    const net = new ScopeTranslator(this, scope, source, sink).run();
    const endsOnce = isLastToken(net, sink);
    const abrupt = scope.nodes.find(
      (node) =>
        is(node, 'EndEvent') &&
        ['Terminate', 'Error', 'Cancel'].some(
          (kind) => definitionOf(node, kind) && (!endsOnce || (kind !== 'Terminate' && is(process, 'SubProcess'))),
        ),
    );
    if (abrupt) this.refuse(abrupt, 'an end event that may cancel other work');
    return { net, endsOnce };
  }
}

function isLastToken(whole: PetriNet, sink: string): boolean {
  const { net } = skeletonOf(whole);
  const end = net.places.findIndex(({ id }) => id === sink);
  const until = (state: number, _: number, markings: MarkingStore) =>
    markings.tokens(state, end) > 0 && markings.marking(state).reduce((a, b) => a + b) > 1;
  return explore(net, { until, maxStates: 200_000 }).ending === 'complete';
}

class ScopeTranslator {
  private readonly net = new NetBuilder();
  private readonly places = new Map<Element, string>();
  /** For each inclusive split, the flows by which its branches arrive at their join. */
  private readonly arrivals = new Map<Element, readonly Element[] | undefined>();

  constructor(
    private readonly owner: Translator,
    private readonly scope: Scope,
    private readonly source: string,
    private readonly sink: string,
  ) {}

  run(): PetriNet {
    const { net, scope, source, sink } = this;
    net.markInitial(net.addPlace(source)).markFinal(net.addPlace(sink));
    for (const node of scope.nodes) {
      const what = unsupported(node, scope.outgoing(node));
      if (what) this.owner.refuse(node, what);
      if (is(node, 'InclusiveGateway') && scope.outgoing(node).length > 1)
        this.arrivals.set(node, scope.arrivals(node));
    }
    const starts = scope.nodes.filter((node) => is(node, 'StartEvent'));
    // Start events are alternatives; whatever else has no incoming flow starts with each of them.
    const unbidden = scope.nodes.filter((node) => scope.incoming(node).length === 0 && !starts.includes(node));
    const others = unbidden
      .filter((node) => starts.length === 0 || !is(node, 'Event'))
      .map((node) => this.placeOf(node));
    for (const start of starts) this.step([source], [this.placeOf(start), ...others]);
    if (starts.length === 0) this.step([source], others.length > 0 ? others : [sink]);
    for (const node of scope.nodes) if (scope.incoming(node).length > 0 || this.places.has(node)) this.addNode(node);
    return net.build();
  }

  private place(): string {
    return this.net.addPlace(this.owner.newId('p'));
  }

  private placeOf(element: Element): string {
    const place = this.places.get(element) ?? this.place();
    this.places.set(element, place);
    return place;
  }

  private step(inputs: readonly string[], outputs: readonly string[], label: string | null = null): void {
    this.net.connect(inputs, label, outputs, this.owner.newId('t'));
  }

  private addNode(node: Element): void {
    const incoming = this.scope.incoming(node);
    const inputs = (incoming.length > 0 ? incoming : [node]).map((flow) => this.placeOf(flow));
    const before = this.place();
    const isInclusiveJoin = is(node, 'InclusiveGateway') && inputs.length > 1;
    if (isInclusiveJoin && ![...this.arrivals.values()].some((flows) => flows?.includes(incoming[0]))) {
      this.owner.refuse(node, 'an inclusive gateway that joins other branches than those of one inclusive split');
    }
    if (isInclusiveJoin || is(node, 'ParallelGateway')) this.step(inputs, [before]);
    else for (const input of inputs) this.step([input], [before]);
    this.addSplit(node, is(node, 'Activity') ? this.addActivity(node, before) : before);
  }

  /** Gives the place after the activity. */
  private addActivity(node: Element, before: string): string {
    const [start, end, after] = [this.place(), this.place(), this.place()];
    this.step([before], [start]);
    this.step([end], [after]);
    if (node.loopCharacteristics) this.step([end], [start]);
    if (node.loopCharacteristics?.testBefore) this.step([before], [after]);
    if (node.flowElements?.some((inner) => is(inner, 'FlowNode'))) {
      const { net, endsOnce } = this.owner.translate(node, start, end);
      if (!endsOnce)
        this.owner.refuse(
          node,
          'a subprocess whose parallel branches may end apart',
          'Join them before one end event.',
        );
      this.net.include(net).markInitial(start, 0).markFinal(end, 0);
    } else {
      if (!nameOf(node).trim()) this.owner.unnamed.push(node);
      this.step([start], [end], nameOf(node).trim() ? nameOf(node) : null);
    }
    return after;
  }

  private addSplit(node: Element, from: string): void {
    const flows = this.scope.outgoing(node);
    const outputs = flows.map((flow) => this.placeOf(flow));
    const isParallel = is(node, 'ParallelGateway');
    this.owner.hasConditions ||= !isParallel && flows.some(hasCondition);
    if (flows.length <= 1) this.step([from], [outputs[0] ?? this.sink]);
    else if (is(node, 'ExclusiveGateway') || is(node, 'EventBasedGateway'))
      for (const output of outputs) this.step([from], [output]);
    else {
      const arrivals = this.arrivals.get(node);
      const isOptional = (flow: Element) =>
        flow !== node.default && !isParallel && (is(node, 'Gateway') || hasCondition(flow));
      const branches = flows.map((flow, at) => ({
        flow,
        start: outputs[at],
        skipped: arrivals ? [this.placeOf(arrivals[at])] : [],
      }));
      const always = branches
        .filter(({ flow }) => !isOptional(flow) && flow !== node.default)
        .map(({ start }) => start);
      const fallback = branches.find(({ flow }) => flow === node.default);
      this.chooseSome(
        from,
        branches.filter(({ flow }) => isOptional(flow)),
        always,
        fallback,
      );
    }
  }

  /** Takes one or more of the optional branches, or else the fallback, or else none if some flow is always taken. */
  private chooseSome(from: string, optional: readonly Branch[], always: readonly string[], fallback?: Branch): void {
    const undecided = optional.slice(1).map(({ start, skipped }) => {
      const place = this.place();
      this.step([place], [start]);
      this.step([place], skipped);
      return place;
    });
    const skipping = (branches: readonly Branch[]) => branches.flatMap(({ skipped }) => skipped);
    for (const [first, { start }] of optional.entries()) {
      this.step(
        [from],
        [
          ...always,
          ...(fallback?.skipped ?? []),
          ...skipping(optional.slice(0, first)),
          start,
          ...undecided.slice(first),
        ],
      );
    }
    if (fallback || always.length > 0)
      this.step([from], [...always, ...skipping(optional), ...(fallback ? [fallback.start] : [])]);
  }
}
