import { type MarkingStore, skeletonOf } from 'sluice-pm/experimental';
import { warnOfControls, withoutControls } from 'sluice-pm/plugins/xml';
import { explore, finalOf, netToTree, type PetriNet, ProcessTree, SluiceError } from 'sluice-pm/sdk';
import { type Node, netDiagram, treeDiagram } from './diagram.js';
import { layOut } from './layout.js';

const MOST_NODES = 2000;

/** A model as a BPMN 2.0 document with a diagram. `loose` accepts choices of a net that BPMN can only make blindly. */
export async function toBpmn(
  model: ProcessTree | PetriNet,
  loose = false,
  warn: (message: string) => void = () => {},
): Promise<string> {
  const blocks = model instanceof ProcessTree ? model : (netToTree(model) ?? model);
  const nodes = blocks instanceof ProcessTree ? treeDiagram(blocks) : netDiagram(blocks, loose);
  if (nodes.length > MOST_NODES) {
    throw new SluiceError(
      `The diagram would have ${nodes.length} nodes; the limit for a layout is ${MOST_NODES}.\nWrite .pnml instead.`,
    );
  }
  if (!(blocks instanceof ProcessTree)) warnOfOtherEnds(blocks, warn);
  // The library escapes names, but would write what XML forbids.
  warnOfControls(
    nodes.map(({ name }) => name),
    warn,
  );
  return withoutControls(await documentOf(nodes));
}

/** A diagram ends whenever its last token is gone; a net only in exactly its final marking. */
function warnOfOtherEnds(whole: PetriNet, warn: (message: string) => void): void {
  if (!finalOf(whole).some(Boolean)) return;
  const { net } = skeletonOf(whole);
  const final = finalOf(net);
  const until = (state: number, _: number, markings: MarkingStore) => {
    const surplus = markings.marking(state).map((tokens, place) => tokens - final[place]);
    return (
      surplus.every((more, place) => more === -final[place]) ||
      (surplus.every((more) => more >= 0) && surplus.some(Boolean))
    );
  };
  const { ending } = explore(net, { until, maxStates: 200_000 });
  if (ending === 'complete') return;
  const fault = ending === 'found' || ending === 'unbounded' ? 'is not sound' : 'is too large to check for soundness';
  warn(
    `The net ${fault}. A diagram ends whenever its last token is gone, so it may allow runs that the net does not. Write .pnml to keep the traces.`,
  );
}

async function documentOf(nodes: readonly Node[]): Promise<string> {
  const edges = nodes.flatMap(({ outgoing }) => outgoing);
  const { bounds, waypoints } = await layOut(nodes, edges);
  const moddle = new (await import('bpmn-moddle')).BpmnModdle();
  const flows = new Map(
    edges.map((edge, index) => [edge, moddle.create('bpmn:SequenceFlow', { id: `Flow_${index + 1}` })]),
  );
  const elements = nodes.map(({ kind, name, incoming, outgoing }, index) => {
    const [into, outOf] = [incoming, outgoing].map((side) => side.flatMap((edge) => flows.get(edge) ?? []));
    const gatewayDirection = outgoing.length <= 1 ? 'Converging' : incoming.length > 1 ? 'Mixed' : 'Diverging';
    const properties = { id: `${kind}_${index + 1}`, name, incoming: into, outgoing: outOf };
    const element = moddle.create(`bpmn:${kind}`, {
      ...properties,
      ...(kind.endsWith('Gateway') && { gatewayDirection }),
    });
    for (const flow of into) Object.assign(flow, { targetRef: element });
    for (const flow of outOf) Object.assign(flow, { sourceRef: element });
    return element;
  });
  const shapes = elements.map((bpmnElement, index) =>
    moddle.create('bpmndi:BPMNShape', {
      id: `Shape_${index + 1}`,
      bpmnElement,
      bounds: moddle.create('dc:Bounds', bounds[index]),
      ...(nodes[index].kind === 'ExclusiveGateway' && { isMarkerVisible: true }),
    }),
  );
  const lines = [...flows.values()].map((bpmnElement, index) =>
    moddle.create('bpmndi:BPMNEdge', {
      id: `Edge_${index + 1}`,
      bpmnElement,
      waypoint: waypoints[index].map((point) => moddle.create('dc:Point', point)),
    }),
  );
  const process = moddle.create('bpmn:Process', {
    id: 'Process',
    isExecutable: false,
    flowElements: [...elements, ...flows.values()],
  });
  const plane = moddle.create('bpmndi:BPMNPlane', {
    id: 'Plane',
    bpmnElement: process,
    planeElement: [...shapes, ...lines],
  });
  const definitions = moddle.create('bpmn:Definitions', {
    id: 'Definitions',
    targetNamespace: 'urn:sluice',
    exporter: 'Sluice',
    rootElements: [process],
    diagrams: [moddle.create('bpmndi:BPMNDiagram', { id: 'Diagram', plane })],
  });
  return (await moddle.toXML(definitions, { format: true })).xml;
}
