// The places and transitions for the nodes of one process or subprocess.
import { NetBuilder, type PetriNet } from 'sluice-pm/sdk';
import { catcherOf, definitionOf, type Element, hasCondition, is, nameOf, unsupported } from './elements.js';
import type { NestedNet } from './nested-net.js';
import type { Refuse, Scope } from './scope.js';

/** Why a net is not quite what was drawn. */
export type Remark = 'condition' | 'unnamed' | 'boundary' | 'repeats' | 'states' | 'loose' | 'stranded' | 'early';

/** The places where a process starts and ends. `exits` has one for each boundary event that it throws to. */
export interface Ends {
  readonly source: string;
  readonly sink: string;
  readonly exits: ReadonlyMap<Element, string>;
}

/** What all processes of a file share. */
export interface Owner {
  readonly refuse: Refuse;
  newId(prefix: string): string;
  remark(remark: Remark, element: Element): void;
  subprocess(node: Element, caught: readonly Element[]): Ends & { readonly nested: NestedNet };
}

/** A branch of an inclusive split: its first place, and the place to mark if it is not taken. */
interface Branch {
  readonly start: string;
  readonly skipped: readonly string[];
}

export class ScopeNet implements NestedNet {
  readonly net: PetriNet;
  readonly standIns: string[] = [];
  readonly parts: NestedNet[] = [];
  /** By their transitions: the inclusive joins without a split of their own, and the end events that cancel. */
  readonly joins = new Map<string, Element>();
  readonly cancels = new Map<string, Element>();
  /** The branches from an inclusive split to its join that might deliver several tokens. */
  readonly forkingBranches: { split: Element; start: string; arrival: string }[] = [];
  private readonly builder = new NetBuilder();
  private readonly places = new Map<Element, string>();
  /** For each inclusive split, the flows by which its branches arrive at their join. */
  private readonly arrivals = new Map<Element, readonly Element[]>();

  /** The splits in `unpaired` do not tell a join which branches they skip. */
  constructor(
    private readonly owner: Owner,
    private readonly scope: Scope,
    private readonly ends: Ends,
    private readonly isOutermost: boolean,
    unpaired: ReadonlySet<Element>,
  ) {
    const { source, sink, exits } = ends;
    this.builder.markInitial(this.builder.addPlace(source)).markFinal(this.builder.addPlace(sink));
    for (const exit of exits.values()) this.builder.addPlace(exit);
    for (const node of scope.nodes) {
      const what = unsupported(node, scope.drawnFrom(node));
      if (what) owner.refuse(node, what);
      if (is(node, 'InclusiveGateway') && scope.outgoing(node).length > 1 && !unpaired.has(node)) this.pair(node);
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
    this.net = this.builder.build();
  }

  /** The element to name if this process has no plain net. */
  get cause(): Element {
    return [...this.joins.values(), ...this.cancels.values()][0] ?? this.scope.process;
  }

  private pair(split: Element): void {
    const branches = this.scope.branches(split);
    if (!branches) return;
    this.arrivals.set(
      split,
      branches.map(({ last }) => last),
    );
    for (const { first, last } of branches.filter(({ forks }) => forks))
      this.forkingBranches.push({ split, start: this.placeOf(first), arrival: this.placeOf(last) });
  }

  private place(): string {
    return this.builder.addPlace(this.owner.newId('p'));
  }

  private placeOf(element: Element): string {
    const place = this.places.get(element) ?? this.place();
    this.places.set(element, place);
    return place;
  }

  private step(inputs: readonly string[], outputs: readonly string[], label: string | null = null): string {
    return this.builder.connect(inputs, label, outputs, this.owner.newId('t'));
  }

  private addNode(node: Element): void {
    const incoming = this.scope.incoming(node);
    const inputs = (incoming.length > 0 ? incoming : [node]).map((flow) => this.placeOf(flow));
    const before = this.place();
    if (is(node, 'InclusiveGateway') && inputs.length > 1) {
      const join = this.step(inputs, [before]);
      if (![...this.arrivals.values()].some((flows) => flows.includes(incoming[0]))) this.joins.set(join, node);
    } else if (is(node, 'ParallelGateway')) this.step(inputs, [before]);
    else for (const input of inputs) this.step([input], [before]);
    const exit = is(node, 'EndEvent') ? this.abruptExit(node) : undefined;
    if (exit) this.cancels.set(this.step([before], [exit]), node);
    else this.addSplit(node, is(node, 'Activity') ? this.addActivity(node, before) : before);
  }

  /** Where an end event leads if it cancels the other work of its process. */
  private abruptExit(event: Element): string | undefined {
    const catcher = catcherOf(event, [...this.ends.exits.keys()]);
    if (catcher) return this.ends.exits.get(catcher);
    const fails = definitionOf(event, 'Error') ?? definitionOf(event, 'Cancel');
    if (fails && !this.isOutermost)
      this.owner.refuse(event, 'an error that leaves its subprocess uncaught', 'Catch it with a boundary event there.');
    return fails || definitionOf(event, 'Terminate') ? this.ends.sink : undefined;
  }

  /** Gives the place after the activity. */
  private addActivity(node: Element, before: string): string {
    const [start, end, done] = [this.place(), this.place(), this.place()];
    const loop = node.loopCharacteristics;
    this.step([before], [start]);
    this.step([end], [done]);
    if (loop) this.step([end], [start]);
    if (loop?.testBefore) this.step([before], [done]);
    if (loop && (is(loop, 'MultiInstanceLoopCharacteristics') || loop.loopMaximum !== undefined))
      this.owner.remark('repeats', node);
    let events = this.scope.attachedTo(node);
    if (node.flowElements?.some((inner) => is(inner, 'FlowNode'))) {
      const caught = this.addSubprocess(node, start, end);
      events = events.filter((event) => !caught.includes(event));
    } else {
      if (!nameOf(node).trim()) this.owner.remark('unnamed', node);
      this.step([start], [end], nameOf(node).trim() ? nameOf(node) : null);
    }
    return this.addBoundaryEvents(events, done);
  }

  /** Gives the boundary events that its end events lead to. */
  private addSubprocess(node: Element, start: string, end: string): Element[] {
    const thrown = (node.flowElements ?? []).filter((inner) => is(inner, 'EndEvent'));
    const caught = [...new Set(thrown.flatMap((event) => catcherOf(event, this.scope.attachedTo(node)) ?? []))];
    const { source, sink, exits, nested } = this.owner.subprocess(node, caught);
    this.parts.push(nested);
    this.step([start], [this.builder.addPlace(source)]);
    const ways = [[sink, end], ...[...exits].map(([event, exit]) => [exit, this.entryOf(event)])];
    for (const [inner, outer] of ways) {
      this.standIns.push(this.step([source], [this.builder.addPlace(inner)]));
      this.step([inner], [outer]);
    }
    return caught;
  }

  /** Each event may follow the activity: beside the usual path, or if it interrupts, in its place. */
  private addBoundaryEvents(events: readonly Element[], done: string): string {
    let at = done;
    for (const event of events.filter(({ cancelActivity }) => cancelActivity === false)) {
      const next = this.place();
      this.step([at], [next]);
      this.step([at], [next, this.entryOf(event)]);
      at = next;
    }
    for (const event of events) {
      this.owner.remark('boundary', event);
      if (event.cancelActivity !== false) this.step([at], [this.entryOf(event)]);
    }
    const after = this.place();
    this.step([at], [after]);
    return after;
  }

  private entryOf(boundaryEvent: Element): string {
    return this.placeOf(this.scope.incoming(boundaryEvent)[0]);
  }

  private addSplit(node: Element, from: string): void {
    const flows = this.scope.drawnFrom(node);
    const outputs = flows.map((flow) => this.placeOf(flow));
    const isParallel = is(node, 'ParallelGateway');
    if (!isParallel && flows.some(hasCondition)) this.owner.remark('condition', node);
    if (flows.length <= 1) this.step([from], [outputs[0] ?? this.ends.sink]);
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
