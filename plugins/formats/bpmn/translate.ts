// A process as a Petri net with a place for each sequence flow, after Dijkman, Dumas and Ouyang, "Semantics and
// analysis of business process models in BPMN" (2008).
import { NetBuilder, PetriNet, postset, subnet } from 'sluice-pm/sdk';
import type { Element } from './elements.js';
import { withoutWaiting } from './impatient-joins.js';
import { endsOnce, flatten, type NestedNet } from './nested-net.js';
import { type Refuse, Scope } from './scope.js';
import { type Ends, type Owner, type Remark, ScopeNet } from './scope-net.js';
import { MOST_STATES, TokenGame } from './token-game.js';

/** Each level of subprocesses takes several calls on the stack. */
const MOST_DEPTH = 500;

/** Translates processes and their subprocesses, with ids that are unique across them all. */
export class Translator implements Owner {
  /** The elements of which there is something to say. */
  readonly remarks = new Map<Remark, Set<Element>>();
  private readonly subprocesses = new Map<Element, ReturnType<Owner['subprocess']>>();
  private ids = 0;
  private depth = 0;

  constructor(readonly refuse: Refuse) {}

  newId(prefix: string): string {
    return `${prefix}${++this.ids}`;
  }

  remark(remark: Remark, element: Element): void {
    this.remarks.set(remark, (this.remarks.get(remark) ?? new Set<Element>()).add(element));
  }

  /** The processes side by side, and whether a token that reaches the sink is always the last one. */
  translate(processes: readonly Element[]): { net: PetriNet; endsOnce: boolean } {
    const alone = processes.length === 1;
    const pools = processes.map((process) => {
      const [source, sink] = alone ? ['source', 'sink'] : [this.newId('p'), this.newId('p')];
      const nested = this.scope(process, { source, sink, exits: new Map() }, true);
      return { source, sink, net: flatten(nested), single: endsOnce(nested.net) };
    });
    const whole = new NetBuilder();
    for (const { net } of pools) whole.include(net);
    const single = pools.every((pool) => pool.single);
    const sinks = pools.map(({ sink }) => sink);
    if (!alone) {
      for (const { source, sink } of pools) whole.markInitial(source, 0).markFinal(sink, 0);
      const sources = pools.map(({ source }) => source);
      whole.markInitial(whole.addPlace('source')).connect(['source'], null, sources, this.newId('t'));
      if (single) whole.markFinal(whole.addPlace('sink')).connect(sinks, null, ['sink'], this.newId('t'));
    }
    return { net: (single ? whole : whole.remove(sinks)).build(), endsOnce: single };
  }

  subprocess(node: Element, caught: readonly Element[]): ReturnType<Owner['subprocess']> {
    let known = this.subprocesses.get(node);
    if (!known) {
      if (++this.depth > MOST_DEPTH)
        this.refuse(
          node,
          `a subprocess inside ${MOST_DEPTH} others`,
          'Move its content into the one around it.',
          'is past the limit',
        );
      const exits = new Map(caught.map((event) => [event, this.newId('p')]));
      const ends = { source: this.newId('p'), sink: this.newId('p'), exits };
      known = { ...ends, nested: this.scope(node, ends, false) };
      this.subprocesses.set(node, known);
      this.depth--;
    }
    return known;
  }

  private scope(process: Element, ends: Ends, isOutermost: boolean): NestedNet {
    const scope = new Scope(process, this.refuse);
    for (const flow of scope.looseFlows) {
      this.remark('loose', flow);
      const node = scope.nodes.find((each) => each === flow.targetRef);
      if (node && scope.incoming(node).length === 0) this.remark('stranded', node);
    }
    let built = new ScopeNet(this, scope, ends, isOutermost, new Set());
    const unpaired = built.forkingBranches.filter((branch) => !givesOneToken(built.net, branch));
    if (unpaired.length > 0)
      built = new ScopeNet(this, scope, ends, isOutermost, new Set(unpaired.map(({ split }) => split)));
    const rules = { joins: new Set(built.joins.keys()), cancels: new Set(built.cancels.keys()), sink: ends.sink };
    const mayEndApart = isOutermost && rules.cancels.size === 0;
    const game = rules.joins.size > 0 ? new TokenGame(built.net, rules) : undefined;
    const plain = game ? game.withPlainJoins() : built.net;
    if (plain && (mayEndApart || endsOnce(withOneEnd(plain, ends))))
      return { net: plain, standIns: built.standIns, parts: built.parts };
    const whole = new TokenGame(flatten(built), rules);
    if (whole.isComplete) {
      this.remark('states', built.cause);
      const kept = [ends.source, ends.sink, ...ends.exits.values()];
      return { net: whole.asStateMachine(kept, (prefix) => this.newId(prefix)), standIns: [], parts: [] };
    }
    if (mayEndApart) {
      const { net, early } = withoutWaiting(built, rules.joins);
      for (const [id, join] of built.joins) if (early.includes(id)) this.remark('early', join);
      return { net, standIns: built.standIns, parts: built.parts };
    }
    return this.refuse(
      built.cause,
      `a node that depends on all tokens of a process with more than ${MOST_STATES} states`,
      'Close each split with a join of its own kind, before any end event.',
    );
  }
}

/** The net in which the ways out through boundary events end in the sink too. */
function withOneEnd(net: PetriNet, { sink, exits }: Ends): PetriNet {
  if (exits.size === 0) return net;
  const builder = new NetBuilder(net);
  for (const exit of exits.values()) builder.connect([exit], null, [sink], `${exit}_`);
  return builder.build();
}

/** Whether a token that enters a branch comes out of it as one. */
function givesOneToken(net: PetriNet, { start, arrival }: { start: string; arrival: string }): boolean {
  const nodes = new Set<Parameters<typeof postset>[1]>(net.places.filter(({ id }) => id === start));
  for (const node of nodes) if (node.id !== arrival) for (const next of postset(net, node)) nodes.add(next);
  return endsOnce(new PetriNet({ ...subnet(net, nodes).toJSON(), initial: { [start]: 1 }, final: { [arrival]: 1 } }));
}
