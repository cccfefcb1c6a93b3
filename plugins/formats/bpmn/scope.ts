import { definitionOf, type Element, is } from './elements.js';

/** Refuses an element: what it is, what to do, and why if not because it has no net. */
export type Refuse = (element: Element, what: string, cure?: string, why?: string) => never;

/** The flows by which a branch leaves a split and reaches a join, and whether it may multiply its token. */
interface ClosedBranch {
  readonly first: Element;
  readonly last: Element;
  readonly forks: boolean;
}

const undrawnFlow = (sourceRef: Element, targetRef: Element): Element => ({
  $type: 'bpmn:SequenceFlow',
  $instanceOf: () => false,
  sourceRef,
  targetRef,
});

const isLoose = ({ sourceRef, targetRef }: Element) =>
  ![sourceRef, targetRef].every((end) => end && is(end, 'FlowNode'));

/** The nodes and sequence flows of one process or subprocess. */
export class Scope {
  readonly nodes: readonly Element[];
  readonly flows: readonly Element[];
  /** The sequence flows that are left out, because an end is missing or names no node. */
  readonly looseFlows: readonly Element[];
  private readonly into = new Map<Element, Element[]>();
  private readonly outOf = new Map<Element, Element[]>();

  constructor(
    readonly process: Element,
    refuse: Refuse,
  ) {
    const { flowElements = [] } = process;
    this.nodes = flowElements.filter((element) => is(element, 'FlowNode'));
    const drawn = flowElements.filter((element) => is(element, 'SequenceFlow'));
    this.looseFlows = drawn.filter(isLoose);
    this.flows = [...drawn.filter((flow) => !isLoose(flow)), ...this.links(refuse), ...this.attachments(refuse)];
    for (const node of this.nodes) for (const side of [this.into, this.outOf]) side.set(node, []);
    for (const flow of this.flows) {
      const [from, to] = [
        flow.sourceRef && this.outOf.get(flow.sourceRef),
        flow.targetRef && this.into.get(flow.targetRef),
      ];
      if (!from || !to)
        refuse(flow, 'a sequence flow that does not join two nodes of its process', 'Reconnect it, or remove it.');
      from?.push(flow);
      to?.push(flow);
    }
  }

  incoming(node: Element): readonly Element[] {
    return this.into.get(node) ?? [];
  }

  /** With a flow to each boundary event. */
  outgoing(node: Element): readonly Element[] {
    return this.outOf.get(node) ?? [];
  }

  /** Without the flows to its boundary events. */
  drawnFrom(node: Element): Element[] {
    return this.outgoing(node).filter(({ targetRef }) => targetRef?.attachedToRef !== node);
  }

  attachedTo(node: Element): Element[] {
    return this.outgoing(node).flatMap(({ targetRef }) => (targetRef?.attachedToRef === node ? targetRef : []));
  }

  /**
   * The branches of an inclusive split, if they stay apart until they all meet at one inclusive join. Only then does
   * the join know, without looking at the whole model, what to wait for.
   */
  branches(split: Element): ClosedBranch[] | undefined {
    for (const join of this.nodes) {
      if (join === split || !is(join, 'InclusiveGateway')) continue;
      if (this.incoming(join).length !== this.outgoing(split).length) continue;
      const branches = this.outgoing(split).flatMap((flow) => this.branch(flow, split, join) ?? []);
      if (new Set(branches.map(({ last }) => last)).size === this.outgoing(split).length) return branches;
    }
    return undefined;
  }

  private branch(first: Element, split: Element, join: Element): ClosedBranch | undefined {
    const branch = new Set([first]);
    let forks = false;
    for (const { targetRef: node } of branch) {
      if (node === join) continue;
      if (!node || node === split || this.drawnFrom(node).length === 0) return undefined;
      forks ||= this.outgoing(node).length > 1 && !is(node, 'ExclusiveGateway');
      for (const flow of this.outgoing(node)) branch.add(flow);
    }
    const last = [...branch].filter(({ targetRef }) => targetRef === join);
    const isClosed = [...branch].every(
      ({ targetRef: node = join }) => node === join || this.incoming(node).every((flow) => branch.has(flow)),
    );
    return isClosed && last.length === 1 ? { first, last: last[0], forks } : undefined;
  }

  /** A link event stands for a flow that is not drawn. */
  private links(refuse: Refuse): Element[] {
    const linkName = (node: Element) => definitionOf(node, 'Link')?.name || node.name;
    const links = this.nodes.filter((node) => definitionOf(node, 'Link'));
    const targetOf = (link: Element) =>
      links.find((node) => is(node, 'CatchEvent') && linkName(node) === linkName(link)) ??
      refuse(link, 'a link that nothing catches', 'Give a catching link event the same name.');
    return links.filter((node) => is(node, 'ThrowEvent')).map((link) => undrawnFlow(link, targetOf(link)));
  }

  private attachments(refuse: Refuse): Element[] {
    return this.nodes
      .filter((node) => is(node, 'BoundaryEvent'))
      .map((event) =>
        event.attachedToRef && is(event.attachedToRef, 'Activity') && this.nodes.includes(event.attachedToRef)
          ? undrawnFlow(event.attachedToRef, event)
          : refuse(event, 'a boundary event on no activity of its process', 'Attach it to one, or remove it.'),
      );
  }
}
