// Object-centric Petri nets: van der Aalst and Berti, "Discovering object-centric Petri nets" (2020). A net is mined
// for each object type, and the nets share the transitions that have the same activity.
import { formatValue, Graph, type GraphEdge, type GraphNode, type PetriNet, Table, Tabular } from 'sluice-pm/sdk';
import type { Ocel } from '../log/ocel.js';
import { activityActions, typeActions } from './summary-display.js';

/** The part of an object-centric net that one type's objects move through. */
export interface TypeNet {
  readonly type: string;
  readonly net: PetriNet;
  /** The activities that take any number of its objects at once, and not just one. */
  readonly variable: readonly string[];
  readonly objects: number;
  /** Of the objects' histories on the net, by alignments. */
  readonly fitness: number | null;
}

/** A Petri net whose places each hold the objects of one type. */
export class ObjectNet extends Tabular {
  static override readonly typeId: string = 'sluice/ObjectNet';

  constructor(readonly types: readonly TypeNet[]) {
    super();
  }

  toTable(): Table<object> {
    return new Table(
      this.types.map(({ net, ...rest }) => ({ ...rest, places: net.places.length })),
      [
        { key: 'type', label: 'Object type' },
        { key: 'objects', label: 'Objects' },
        { key: 'fitness', label: 'Fitness', format: 'percent' },
        { key: 'places', label: 'Places' },
        { key: 'variable', label: 'Variable arcs at' },
      ],
    );
  }
}

/** For each type and activity, the share of the activity's events that have exactly one object of the type. */
export function singleShares(ocel: Ocel): (type: string, activity: string) => number {
  const { activities, types } = ocel;
  const events = new Float64Array(activities.names.length);
  const singles = types.names.map(() => new Float64Array(events.length));
  const inEvent = new Int32Array(types.names.length);
  for (let event = 0; event < ocel.eventCount; event++) {
    const activity = activities.codes.get(event);
    const present = ocel.objectsOf(event).map((object) => types.codes.get(object));
    events[activity]++;
    for (const type of present) inEvent[type]++;
    for (const type of present) if (inEvent[type] === 1) singles[type][activity]++;
    for (const type of present) inEvent[type] = 0;
  }
  return (type, activity) =>
    singles[types.names.indexOf(type)][activities.names.indexOf(activity)] / events[activities.names.indexOf(activity)];
}

export function objectNetGraph({ types }: ObjectNet): Graph {
  const [nodes, edges] = [new Map<string, GraphNode>(), [] as GraphEdge[]];
  for (const [series, { type, net, variable, objects }] of types.entries()) {
    const placeId = (place: number) => `p${series} ${place}`;
    for (const place of net.places.keys()) {
      const look: Partial<GraphNode> = net.initial[place]
        ? { shape: 'ellipse', label: type, details: [formatValue(objects)], actions: typeActions(type, objects) }
        : net.final?.[place]
          ? { shape: 'ellipse', label: `end of ${type}` }
          : { shape: 'circle', label: '' };
      nodes.set(placeId(place), { id: placeId(place), series, tooltip: type, ...look });
    }
    for (const { index, label, inputs, outputs } of net.transitions) {
      const id = label === null ? `t${series} ${index}` : `do ${label}`;
      nodes.set(
        id,
        label === null ? { id, label: '', shape: 'bar', series } : { id, label, actions: activityActions(label) },
      );
      const look = {
        series,
        tooltip: type,
        ...(label !== null && variable.includes(label) && { weight: 0.7, label: '*' }),
      };
      for (const { place } of inputs) edges.push({ from: placeId(place), to: id, ...look });
      for (const { place } of outputs) edges.push({ from: id, to: placeId(place), ...look });
    }
  }
  return new Graph([...nodes.values()], edges, { layout: 'down' });
}
