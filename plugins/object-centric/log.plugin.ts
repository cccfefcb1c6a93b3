import { counted } from 'sluice-pm/experimental';
import { conditionParams } from 'sluice-pm/plugins/filters';
import {
  Analyser,
  type Block,
  type Context,
  Display,
  EventLog,
  formatValue,
  Table,
  Transformer,
  Type,
  View,
} from 'sluice-pm/sdk';
import { ObjectHistory } from './analysis/history.js';
import { OcelSummary } from './analysis/summary.js';
import { summaryDisplay } from './analysis/summary-display.js';
import { flatten } from './log/flatten.js';
import { ocelOfLog } from './log/from-log.js';
import { Ocel } from './log/ocel.js';
import { filterOcel, type OcelFilter } from './log/restrict.js';
import { TO_OCEL } from './shared.js';

const MAX_OFFERED = 20;
const inputs = { ocel: Ocel };
const text = (description: string) => Type.Optional(Type.String({ description }));
const list = (description: string) => Type.Optional(Type.Array(Type.String(), { description }));

@Transformer({
  id: 'to-ocel',
  title: 'Make a log object-centric',
  summary: 'Makes an object-centric log from an ordinary one, by naming the attributes that hold objects.',
  keywords: ['OCEL', 'object-centric', 'convert'],
  examples: [TO_OCEL],
  inputs: { log: EventLog },
  outputs: { ocel: Ocel },
  params: {
    objects: Type.Array(Type.String(), {
      minItems: 1,
      suggest: 'attribute',
      description: 'Each is an object type, and its values are the objects. "case" stands for the case.',
    }),
    between: Type.String({ default: ',', minLength: 1, description: 'What stands between several ids in one value.' }),
  },
})
export class ToOcel {
  run({ log, objects, between }: { log: EventLog; objects: string[]; between: string }, context: Context) {
    return { ocel: ocelOfLog(log, objects, between, context) };
  }
}

@Transformer({
  id: 'flatten',
  title: 'Make cases of one object type',
  summary: 'Takes each object of one type as a case, which opens an object-centric log to every other step.',
  keywords: ['OCEL', 'object-centric', 'case notion'],
  description:
    'An event stands in the case of each of its objects of the type, and is dropped if it has none. A warning counts both.',
  examples: [`${TO_OCEL} | flatten case | log-summary`],
  inputs,
  outputs: { log: EventLog },
  params: { type: Type.String({ description: 'The object type.' }) },
})
export class Flatten {
  run({ ocel, type }: { ocel: Ocel; type: string }, context: Context) {
    const { log, dropped, repeated, idle } = flatten(ocel, type, context);
    const copies = log.eventCount - (ocel.eventCount - dropped);
    const effects = [
      dropped > 0 &&
        `drops ${formatValue(dropped)} of the ${counted(ocel.eventCount, 'event')}, which ${dropped === 1 ? 'has' : 'have'} no such object`,
      repeated > 0 &&
        `repeats ${counted(repeated, 'event that has', 'events that have')} several such objects, in ${counted(copies, 'more copy', 'more copies')}`,
      idle > 0 && `leaves out ${counted(idle, 'object')} without events`,
    ].filter(Boolean);
    if (effects.length > 0) context.warn(`Flattening by "${type}" ${effects.join(', and ')}.`);
    return { log };
  }
}

@Transformer({
  id: 'filter-ocel',
  title: 'Keep part of an object-centric log',
  summary: 'Keeps part of an object-centric log, by object type, activity, time or attribute.',
  keywords: ['OCEL', 'object-centric'],
  description:
    'An event that loses all its objects goes too, and so does an object that loses all its events. An attribute of ' +
    'objects keeps those that ever have a fitting value, and all objects of the types that lack the attribute.',
  examples: [`${TO_OCEL} | filter-ocel types=org:resource keep=false`],
  inputs,
  outputs: { ocel: Ocel },
  params: {
    types: list('The object types to keep.'),
    activities: list('The activities to keep.'),
    from: text('The earliest time of an event.'),
    to: text('The time before which an event must be.'),
    timezone: text('The zone of the dates given. By default, UTC.'),
    attribute: text('An attribute of events or, if no event has it, of objects.'),
    values: list("The attribute's values to keep."),
    min: conditionParams.min,
    max: conditionParams.max,
    keep: Type.Boolean({ default: true, description: 'With false, it leaves out what each condition names.' }),
  },
})
export class FilterOcel {
  run({ ocel, ...filter }: { ocel: Ocel } & OcelFilter, context: Context) {
    const kept = filterOcel(ocel, filter, context.warn);
    if (kept.eventCount === 0 && ocel.eventCount > 0) context.warn('The filter leaves no event.');
    return { ocel: kept };
  }
}

@Analyser({
  id: 'ocel-summary',
  title: 'Sum up an object-centric log',
  summary: 'Counts the events, objects and relations of an object-centric log, and draws its types.',
  keywords: ['OCEL', 'object-centric', 'overview'],
  examples: [`${TO_OCEL} | ocel-summary`],
  inputs,
  outputs: { summary: OcelSummary },
})
export class SummariseOcel {
  run({ ocel }: { ocel: Ocel }) {
    return { summary: new OcelSummary(ocel) };
  }
}

@Analyser({
  id: 'show-object',
  title: 'Look at one object',
  summary: "Gives one object's events, the changes of its attributes, and its relations.",
  keywords: ['OCEL', 'object-centric', 'history', 'lifecycle'],
  examples: [`${TO_OCEL} | show-object order-1001`],
  inputs,
  outputs: { object: ObjectHistory },
  params: { id: Type.String({ description: "The object's id." }) },
})
export class ShowObject {
  run({ ocel, id }: { ocel: Ocel; id: string }) {
    return { object: new ObjectHistory(ocel, id) };
  }
}

@View({
  id: 'ocel-view',
  summary: 'Shows the size and the object types of an object-centric log.',
  title: 'Overview',
  inputs,
})
export class OcelView {
  run({ ocel }: { ocel: Ocel }) {
    return { view: summaryDisplay(new OcelSummary(ocel)) };
  }
}

@View({
  id: 'ocel-summary-view',
  summary: 'Shows the summary of an object-centric log.',
  inputs: { summary: OcelSummary },
})
export class OcelSummaryView {
  run({ summary }: { summary: OcelSummary }) {
    return { view: summaryDisplay(summary) };
  }
}

@View({ id: 'object-view', summary: "Shows one object's history.", inputs: { object: ObjectHistory } })
export class ObjectView {
  run({ object }: { object: ObjectHistory }) {
    const show = (ids: readonly string[]) =>
      ids.slice(0, MAX_OFFERED).map((id) => ({ label: `Show ${id}`, step: 'show-object', args: { id } }));
    const { events, values, relations } = object;
    const blocks: Block[] = [
      {
        kind: 'table',
        title: 'Events',
        caption: events.some(({ objects }) => objects.length > MAX_OFFERED)
          ? `A row's menu offers its first ${MAX_OFFERED} objects.`
          : undefined,
        table: object.toTable(),
        rowActions: events.map(({ objects }) => show(objects)),
      },
    ];
    if (values.length > 0) {
      const columns = [
        { key: 'attribute', label: 'Attribute' },
        { key: 'value', label: 'Value' },
        { key: 'time', label: 'From (UTC)' },
      ];
      blocks.push({
        kind: 'table',
        title: 'Attributes',
        table: new Table(
          values.map((each) => ({ ...each, time: each.time ?? 'the start' })),
          columns,
        ),
      });
    }
    if (relations.length > 0) {
      const columns = [
        { key: 'from', label: 'From' },
        { key: 'qualifier', label: 'Relation' },
        { key: 'to', label: 'To' },
      ];
      const rowActions = relations.map(({ from, to }) => show([from === object.id ? to : from]));
      blocks.push({ kind: 'table', title: 'Related objects', table: new Table(relations, columns), rowActions });
    }
    return { view: new Display(`${object.type} ${object.id}`, blocks) };
  }
}
