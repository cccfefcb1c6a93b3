import { definitionOf, type Element, is } from './elements.js';

/** Refuses an element: what it is, and what to do. */
export type Refuse = (element: Element, what: string, cure?: string) => never;

/** The nodes and sequence flows of one process or subprocess. */
export class Scope {
  readonly nodes: readonly Element[];
  readonly flows: readonly Element[];
  private readonly into = new Map<Element, Element[]>();
  private readonly outOf = new Map<Element, Element[]>();

  constructor({ flowElements = [] }: Element, refuse: Refuse) {
    this.nodes = flowElements.filter((element) => is(element, 'FlowNode'));
    this.flows = [...flowElements.filter((element) => is(element, 'SequenceFlow')), ...this.links(refuse)];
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

  outgoing(node: Element): readonly Element[] {
    return this.outOf.get(node) ?? [];
  }

  /**
   * If the branches of an inclusive split stay apart until they all meet at one inclusive join, the flow by which
   * each arrives there. Only then does the join know, without looking at the whole model, what to wait for.
   */
  arrivals(split: Element): Element[] | undefined {
    for (const join of this.nodes) {
      if (join === split || !is(join, 'InclusiveGateway')) continue;
      if (this.incoming(join).length !== this.outgoing(split).length) continue;
      const arrivals = this.outgoing(split).flatMap((flow) => this.arrival(flow, split, join) ?? []);
      if (new Set(arrivals).size === this.outgoing(split).length) return arrivals;
    }
    return undefined;
  }

  private arrival(first: Element, split: Element, join: Element): Element | undefined {
    const branch = new Set([first]);
    for (const { targetRef: node } of branch) {
      if (node === join) continue;
      if (!node || node === split || this.outgoing(node).length === 0) return undefined;
      for (const flow of this.outgoing(node)) branch.add(flow);
    }
    const last = [...branch].filter(({ targetRef }) => targetRef === join);
    const isClosed = [...branch].every(
      ({ targetRef: node = join }) => node === join || this.incoming(node).every((flow) => branch.has(flow)),
    );
    return isClosed && last.length === 1 ? last[0] : undefined;
  }

  /** A link event stands for a flow that is not drawn. */
  private links(refuse: Refuse): Element[] {
    const linkName = (node: Element) => definitionOf(node, 'Link')?.name || node.name;
    const links = this.nodes.filter((node) => definitionOf(node, 'Link'));
    return links
      .filter((node) => is(node, 'ThrowEvent'))
      .map((sourceRef) => ({
        $type: 'bpmn:SequenceFlow',
        $instanceOf: () => false,
        sourceRef,
        targetRef:
          links.find((node) => is(node, 'CatchEvent') && linkName(node) === linkName(sourceRef)) ??
          refuse(sourceRef, 'a link that nothing catches', 'Give a catching link event the same name.'),
      }));
  }
}
