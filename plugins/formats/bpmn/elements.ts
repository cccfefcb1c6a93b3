// The parts of BPMN 2.0 that have a counterpart in a Petri net, and the names of those that have none.

/** What is read of an element that bpmn-moddle has parsed. */
export interface Element {
  readonly $type: string;
  $instanceOf(type: string): boolean;
  readonly id?: string;
  readonly name?: string;
  readonly rootElements?: readonly Element[];
  readonly flowElements?: readonly Element[];
  readonly messageFlows?: readonly Element[];
  readonly eventDefinitions?: readonly Element[];
  readonly eventDefinitionRef?: readonly Element[];
  readonly participants?: readonly Element[];
  readonly processRef?: Element;
  readonly attachedToRef?: Element;
  readonly cancelActivity?: boolean;
  readonly errorRef?: Element;
  readonly escalationRef?: Element;
  readonly sourceRef?: Element;
  readonly targetRef?: Element;
  readonly default?: Element;
  readonly conditionExpression?: object;
  readonly loopCharacteristics?: Element;
  readonly testBefore?: boolean;
  readonly loopMaximum?: number;
  readonly triggeredByEvent?: boolean;
  readonly isForCompensation?: boolean;
  readonly eventGatewayType?: string;
  readonly startQuantity?: number;
  readonly completionQuantity?: number;
}

export const is = (element: Element, type: string): boolean => element.$instanceOf(`bpmn:${type}`);

/** An event's definition of a kind such as `Link`. */
export function definitionOf(
  { eventDefinitions = [], eventDefinitionRef = [] }: Element,
  kind: string,
): Element | undefined {
  return [...eventDefinitions, ...eventDefinitionRef].find((definition) => is(definition, `${kind}EventDefinition`));
}

/** The boundary event that interrupts a subprocess when this end event within it is reached. */
export function catcherOf(end: Element, boundaryEvents: readonly Element[]): Element | undefined {
  const kind = ['Error', 'Escalation', 'Cancel'].find((name) => definitionOf(end, name));
  if (!kind) return undefined;
  const codeOf = (event: Element) => definitionOf(event, kind)?.errorRef ?? definitionOf(event, kind)?.escalationRef;
  const able = boundaryEvents.filter((event) => event.cancelActivity !== false && definitionOf(event, kind));
  return able.find((event) => codeOf(event) === codeOf(end)) ?? able.find((event) => !codeOf(event) || !codeOf(end));
}

/** An element's name on one line: modellers break lines to fit the box. */
export function nameOf({ name = '' }: Element): string {
  return /[\r\n]/.test(name)
    ? name
        .split(/[\r\n]+/)
        .map((line) => line.trim())
        .filter(Boolean)
        .join(' ')
    : name;
}

export function hasCondition({ conditionExpression }: Element): boolean {
  return conditionExpression !== undefined;
}

/** What a node is, if that rules out a translation. `outgoing` are its sequence flows. */
export function unsupported(node: Element, outgoing: readonly Element[]): string | undefined {
  const faults: [boolean | undefined, string][] = [
    [is(node, 'ComplexGateway'), 'a complex gateway'],
    [is(node, 'AdHocSubProcess'), 'an ad-hoc subprocess'],
    [is(node, 'ChoreographyActivity'), 'a choreography activity'],
    [node.triggeredByEvent, 'an event subprocess'],
    [node.isForCompensation || definitionOf(node, 'Compensate') !== undefined, 'a compensation'],
    [node.eventGatewayType === 'Parallel', 'a parallel event-based gateway'],
    [(node.startQuantity ?? 1) > 1 || (node.completionQuantity ?? 1) > 1, 'an activity with a token quantity'],
    [outgoing.length > 20 && is(node, 'InclusiveGateway'), 'an inclusive gateway with more than 20 branches'],
  ];
  return faults.find(([applies]) => applies)?.[1];
}
