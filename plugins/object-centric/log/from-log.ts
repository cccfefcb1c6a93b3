import { zoneOfLog } from 'sluice-pm/plugins/local-time';
import { type Context, type EventLog, Keys, requireAttribute, SluiceError } from 'sluice-pm/sdk';
import { idsIn } from '../reading/id-lists.js';
import { OcelBuilder } from './builder.js';
import { EVENT_ID, Ocel } from './ocel.js';
import { OcelTimes } from './times.js';
import { textOf } from './values.js';

/** The word for the case itself among the attributes that hold objects. */
const CASE = 'case';

/** An object-centric log in which each of some attributes is an object type, and its values are the objects. */
export function ocelOfLog(log: EventLog, keys: readonly string[], separator: string, context: Context): Ocel {
  const { eventAttributes, caseAttributes } = log;
  const sources = keys.map((key) => {
    const ofEvents = eventAttributes.has(key);
    const caseKey = key === CASE ? Keys.name : key;
    if (!ofEvents && !caseAttributes.has(caseKey))
      requireAttribute(log, 'event', key, `"${CASE}" stands for the case.`);
    return { type: key, ofEvents, caseKey };
  });
  const builder = new OcelBuilder('the log', new OcelTimes({ timezone: zoneOfLog(log) }));
  const objects = new TypedObjects(builder);
  const taken = new Set<string>([...keys, Keys.name, Keys.time, EVENT_ID]);
  const caseSource = sources.find(({ type, ofEvents }) => type === CASE && !ofEvents);
  for (const logCase of log.cases()) {
    context.checkpoint();
    const own = logCase.allAttributes().filter(({ key }) => !taken.has(key));
    if (caseSource) {
      const object = builder.objects.ids.add(objects.idOf(logCase.id, CASE));
      for (const { key } of own) builder.objectValue(object, key, logCase.get(key));
    }
    for (const event of logCase.events) {
      const number = builder.beginEvent(event.get(EVENT_ID), event.activity, event.time);
      for (const { key, type } of event.allAttributes())
        if (!taken.has(key)) builder.eventValue(key, event.get(key), type === 'float' ? type : undefined);
      if (!caseSource) for (const { key } of own) builder.eventValue(`case:${key}`, logCase.get(key));
      builder.endEvent();
      for (const source of sources) {
        const value = source.ofEvents ? event.get(source.type) : logCase.get(source.caseKey);
        if (source !== caseSource) refuseFraction(value, source.type);
        const ids =
          source === caseSource
            ? [logCase.id]
            : Array.isArray(value)
              ? value.map(textOf)
              : idsIn(textOf(value), separator);
        for (const id of ids) builder.relate('events', number, objects.idOf(id, source.type));
      }
    }
  }
  const [ocel, { workingHours }] = [builder.finish(context.warn), log];
  return workingHours ? new Ocel({ ...ocel.parts, workingHours }) : ocel;
}

/** A table's reader takes the list 4711,4712 for a decimal number, and the ids 1.1 and 1.10 for the same one. */
function refuseFraction(value: unknown, key: string): void {
  if (typeof value !== 'number' || Number.isInteger(value) || Number.isNaN(value)) return;
  throw new SluiceError(
    `"${key}" was read as decimal numbers, such as ${value}, so its ids may have merged.\nFor a CSV file, leave out to-ocel and add format=ocel-csv objects=… to read. In other files, store the ids as text.`,
  );
}

/** Defines objects where a table names them. In a table, order 7 and item 7 are two things, so the later becomes `item:7`. */
export class TypedObjects {
  /** By an object's number. */
  private readonly types: string[] = [];

  constructor(private readonly builder: OcelBuilder) {}

  idOf(id: string, type: string): string {
    const number = this.builder.object(id, type);
    this.types[number] ??= type;
    if (this.types[number] === type) return id;
    if (this.builder.objects.ids.find(`${type}:${id}`) < 0)
      this.builder.count('objects whose id another type has too, renamed to TYPE:ID');
    return this.idOf(`${type}:${id}`, type);
  }
}
