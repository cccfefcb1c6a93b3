import { callAlign } from 'sluice-pm/plugins/alignments';
import { mineNet } from 'sluice-pm/plugins/quality';
import {
  Analyser,
  type Block,
  type Context,
  Converter,
  Display,
  Graph,
  Miner,
  PetriNet,
  Type,
  View,
} from 'sluice-pm/sdk';
import { Executions, findExecutions } from './analysis/executions.js';
import { executionsDisplay } from './analysis/executions-display.js';
import { ObjectMap, objectMap } from './analysis/map.js';
import { type MapLook, mapGraph, mapTypeActions } from './analysis/map-graph.js';
import { ObjectNet, objectNetGraph, singleShares, type TypeNet } from './analysis/net.js';
import { typeActions } from './analysis/summary-display.js';
import { ObjectWaits, objectWaits } from './analysis/waits.js';
import { flatten } from './log/flatten.js';
import { Ocel } from './log/ocel.js';
import { TO_OCEL } from './shared.js';

const inputs = { ocel: Ocel };
const MAIN_PATHS = 90;
const look = {
  paths: Type.Number({
    minimum: 0,
    maximum: 100,
    default: MAIN_PATHS,
    description: "The percentage of each type's steps that the arrows cover.",
  }),
  types: Type.Optional(Type.Array(Type.String(), { description: 'The object types to draw. By default, all.' })),
};

@Miner({
  id: 'oc-dfg',
  title: 'Draw a map per object type',
  summary: 'Maps which activity follows which for each object type, with frequencies and times.',
  keywords: ['OCEL', 'object-centric', 'process map', 'OC-DFG'],
  examples: [`${TO_OCEL} | oc-dfg`],
  inputs,
  outputs: { map: ObjectMap },
})
export class OcDfg {
  run({ ocel }: { ocel: Ocel }, context: Context) {
    return { map: objectMap(ocel, context) };
  }
}

@Miner({
  id: 'oc-net',
  title: 'Discover an object-centric net',
  summary: 'Discovers an object-centric Petri net, with variable arcs and the fitness for each object type.',
  keywords: ['OCEL', 'object-centric', 'OCPN', 'discovery'],
  description: 'It mines a net for each type with the inductive miner, and joins the nets at their activities.',
  examples: [`${TO_OCEL} | filter-ocel types=case | oc-net`],
  references: [
    {
      authors: ['van der Aalst, Wil M. P.', 'Berti, Alessandro'],
      title: 'Discovering Object-Centric Petri Nets',
      year: 2020,
      journal: 'Fundamenta Informaticae',
    },
  ],
  types: [PetriNet],
  inputs,
  outputs: { net: ObjectNet },
  params: {
    noise: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.2,
      description: 'How much rare behaviour the miner ignores.',
    }),
    single: Type.Number({
      minimum: 0,
      maximum: 1,
      default: 0.98,
      description:
        "An arc is variable if less than this share of the activity's events have exactly one object of its type.",
    }),
  },
})
export class OcNet {
  async run({ ocel, noise, single }: { ocel: Ocel; noise: number; single: number }, context: Context) {
    const [types, shareOf] = [[] as TypeNet[], singleShares(ocel)];
    for (const type of ocel.types.names) {
      const { log } = flatten(ocel, type, context);
      if (log.caseCount === 0) continue;
      const net = await mineNet(context, `inductive-miner noise=${noise}`, log);
      const { fitness } = (await callAlign(context, log, net)).summary;
      const variable = net.transitions.flatMap(({ label }) =>
        label !== null && shareOf(type, label) < single ? label : [],
      );
      types.push({ type, net, variable, objects: log.caseCount, fitness });
    }
    return { net: new ObjectNet(types) };
  }
}

@Analyser({
  id: 'executions',
  title: 'Group related objects into executions',
  summary: 'Finds the process execution around each object of a leading type, and groups them into variants.',
  keywords: ['OCEL', 'object-centric', 'variants', 'cases'],
  description:
    'An execution has its leading object, the nearest objects of each other type, and all their events. Two are one ' +
    'variant if they differ only in ids, times and the order of events that share no object.',
  examples: [`${TO_OCEL} | filter-ocel types=case | executions case`],
  references: [
    {
      authors: ['Adams, Jan Niklas', 'Schuster, Daniel', 'Schmitz, Seth', 'Schuh, Günther', 'van der Aalst, Wil M. P.'],
      title: 'Defining Cases and Variants for Object-Centric Event Data',
      year: 2022,
      conference: 'International Conference on Process Mining (ICPM)',
    },
  ],
  inputs,
  outputs: { executions: Executions },
  params: { type: Type.String({ description: 'The leading object type.' }) },
})
export class FindExecutions {
  run({ ocel, type }: { ocel: Ocel; type: string }, context: Context) {
    return { executions: findExecutions(ocel, type, context) };
  }
}

@Analyser({
  id: 'object-waits',
  title: 'Find which objects hold events up',
  summary: 'Measures how long the events of each activity wait for their last object, and which type that is.',
  keywords: ['OCEL', 'object-centric', 'synchronisation time', 'bottleneck object'],
  description: 'An object is ready once its event before is done. Only events with two or more such objects count.',
  examples: [`${TO_OCEL} | object-waits`],
  references: [
    {
      authors: ['Park, Gyunam', 'Adams, Jan Niklas', 'van der Aalst, Wil M. P.'],
      title: 'OPerA: Object-Centric Performance Analysis',
      year: 2022,
      conference: 'International Conference on Conceptual Modeling (ER)',
    },
  ],
  inputs,
  outputs: { waits: ObjectWaits },
})
export class MeasureObjectWaits {
  run({ ocel }: { ocel: Ocel }, context: Context) {
    return { waits: objectWaits(ocel, context) };
  }
}

@Converter({
  id: 'object-map-to-graph',
  summary: 'Draws the main paths of an object-centric map.',
  examples: [`${TO_OCEL} | oc-dfg | write map.svg`],
  inputs: { map: ObjectMap },
  outputs: { graph: Graph },
})
export class ObjectMapToGraph {
  run({ map }: { map: ObjectMap }) {
    return { graph: mapGraph(map, { paths: MAIN_PATHS }) };
  }
}

@Converter({
  id: 'object-net-to-graph',
  summary: 'Draws an object-centric Petri net.',
  examples: [`${TO_OCEL} | filter-ocel types=case | oc-net | write net.svg`],
  inputs: { net: ObjectNet },
  outputs: { graph: Graph },
})
export class ObjectNetToGraph {
  run({ net }: { net: ObjectNet }) {
    return { graph: objectNetGraph(net) };
  }
}

@View({
  id: 'object-map-view',
  summary: 'Draws an object-centric map, by frequency and by time.',
  title: 'Map',
  inputs: { map: ObjectMap },
  params: look,
})
export class ObjectMapView {
  run({ map, ...settings }: { map: ObjectMap } & MapLook) {
    const caption = `Each object type has a colour, and its name on its arrows. These cover ${settings.paths}% of its steps or more.`;
    const tab = (label: string, measure: 'count' | 'time') => ({
      label,
      blocks: [{ kind: 'graph', graph: mapGraph(map, settings, measure), caption } as const],
    });
    const blocks: Block[] = [
      { kind: 'tabs', tabs: [tab('Frequency', 'count'), tab('Mean time', 'time')] },
      { kind: 'table', table: map.toTable(), rowActions: map.edges.map(({ type }) => mapTypeActions(map, type)) },
    ];
    return { view: new Display('Object-centric map', blocks) };
  }
}

@View({
  id: 'object-net-view',
  summary: 'Draws an object-centric Petri net, with the fitness for each type.',
  inputs: { net: ObjectNet },
})
export class ObjectNetView {
  run({ net }: { net: ObjectNet }) {
    const caption =
      'A circle holds objects of the type with its colour. A thick arc with * moves any number of them at once.';
    return {
      view: new Display('Object-centric Petri net', [
        {
          kind: 'table',
          table: net.toTable(),
          rowActions: net.types.map(({ type, objects }) => typeActions(type, objects)),
        },
        { kind: 'graph', graph: objectNetGraph(net), caption },
      ]),
    };
  }
}

@View({
  id: 'executions-view',
  summary: 'Shows the variants of process executions, and draws the most frequent.',
  title: 'Variants',
  inputs: { executions: Executions },
  params: { top: Type.Integer({ minimum: 0, maximum: 50, default: 5, description: 'How many variants to draw.' }) },
})
export class ExecutionsView {
  run({ executions, top }: { executions: Executions; top: number }) {
    return { view: executionsDisplay(executions, top) };
  }
}

@View({
  id: 'object-waits-view',
  summary: 'Shows how long events wait for their last object.',
  inputs: { waits: ObjectWaits },
})
export class ObjectWaitsView {
  run({ waits }: { waits: ObjectWaits }) {
    const caption = "The wait runs from when an event's first object is ready to when its last is.";
    const block: Block =
      waits.length > 0
        ? { kind: 'table', table: waits, caption }
        : { kind: 'text', text: 'No event joins two objects that have earlier events.' };
    return { view: new Display('Waiting for the last object', [block]) };
  }
}
