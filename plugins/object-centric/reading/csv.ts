// Tables with a row for each event and a column for each object type: pm4py's CSV for OCEL 1.0, the compact CSV of
// 2.0, ocpa's with lists in its cells, and any other whose columns the user names.
import { parseLeniently, type TypedRows } from 'sluice-pm/plugins/tabular';
import { type Context, didYouMean, InputError } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { TypedObjects } from '../log/from-log.js';
import { idsIn, referencesIn } from './id-lists.js';

export interface ColumnChoice {
  readonly objects?: readonly string[];
  readonly activity?: string;
  readonly time?: string;
  readonly between: string;
  readonly dateFormat?: string;
  readonly decimal?: 'point' | 'comma';
}

const OBJECT_COLUMN = /^(ocel:type:|ot:)/i;

export function readCsvOcel(
  rows: TypedRows,
  builder: OcelBuilder,
  choice: ColumnChoice,
  { warn, checkpoint }: Pick<Context, 'warn' | 'checkpoint'>,
): void {
  const { file } = builder.place;
  const { names } = rows;
  const { id, activity, time, types, others } = columnsOf(file, rows, choice);
  const isCompact = !choice.objects && names.some((name) => /^ot:/i.test(name));
  const objects = new TypedObjects(builder);
  const columns = {
    texts: [id, activity, time, ...types.map(({ at }) => at)],
    values: new Map(others.filter((at) => !rows.isEmpty(at)).map((at) => [at, builder.eventWriter(names[at])])),
  };
  const { watched, offsetAt } = builder.times;
  const typing = { ...choice, zone: watched.zone, offsetAt, warn: (message: string) => warn(`${file}: ${message}`) };
  rows.each(columns, typing, ({ line, text, writeValues }) => {
    checkpoint();
    builder.place.line = line;
    const isLink = isCompact && text(activity) === 'o2o' && !text(time);
    const isEvent = !isCompact || (!isLink && Boolean(text(id) || text(activity)));
    let source = isLink ? builder.objects.ids.add(text(id)) : -1;
    if (isEvent) {
      source = builder.beginEvent(text(id), text(activity), text(time));
      writeValues();
      builder.endEvent();
    }
    for (const { at, type } of types) {
      if (!text(at)) continue;
      const references = isCompact
        ? referencesIn(text(at))
        : idsIn(text(at), choice.between).map((each) => ({ id: each, qualifier: '', values: '' }));
      for (const { id: given, qualifier, values } of references) {
        const target = objects.idOf(given, type);
        if (source >= 0) builder.relate(isEvent ? 'events' : 'objects', source, target, qualifier);
        if (values) addValues(builder, target, values, text(time));
      }
    }
  });
}

function columnsOf(file: string, rows: TypedRows, choice: ColumnChoice) {
  const header = rows.names;
  const fail = (problem: string, cure: string): never => {
    throw new InputError({ file }, problem, `${cure} Its columns are: ${header.slice(0, 40).join(', ')}.`);
  };
  const named = (name: string) =>
    header.includes(name)
      ? header.indexOf(name)
      : fail(`it has no column "${name}".${didYouMean(name, header)}`, 'Name another.');
  const usual = (...patterns: RegExp[]) =>
    patterns.map((pattern) => header.findIndex((name) => pattern.test(name))).find((at) => at >= 0) ?? -1;
  const id = usual(/^ocel:eid$/i, /^(id|event[ _]?id)$/i);
  const activity = choice.activity
    ? named(choice.activity)
    : usual(/^ocel:activity$/i, /^(activity|concept:name|event[ _]?activity|activity[ _]?name)$/i);
  const time = choice.time
    ? named(choice.time)
    : usual(/^ocel:timestamp$/i, /^((event[ _]?|time:)?time(stamp)?|date)$/i);
  const marked = [...header.keys()].filter((at) => OBJECT_COLUMN.test(header[at]));
  // In ocpa's files, the name of each attribute starts with event_.
  const listed = [...header.keys()].filter((at) => rows.holdsLists(at) && !/^event_/i.test(header[at]));
  const holders = choice.objects?.map(named) ?? (marked.length > 0 ? marked : listed);
  if (activity < 0) fail('no column is called activity.', 'Name it with activity=.');
  if (time < 0) fail('no column is called timestamp.', 'Name it with time=.');
  if (holders.length === 0)
    fail(
      'no column starts with ocel:type: or ot:, or holds lists.',
      'Name those that hold objects with objects=, or read a plain log with case=.',
    );
  const types = holders.map((at) => ({ at, type: header[at].replace(OBJECT_COLUMN, '') }));
  return {
    id,
    activity,
    time,
    types,
    others: [...header.keys()].filter((at) => ![id, activity, time, ...holders].includes(at)),
  };
}

function addValues(builder: OcelBuilder, id: string, json: string, time: string): void {
  let values: object;
  try {
    values = parseLeniently(json) as object;
  } catch {
    throw new InputError(
      builder.place,
      `the values of "${id}" are not valid JSON.`,
      'Write a { in an id or qualifier as \\{.',
    );
  }
  for (const [key, value] of Object.entries(values)) builder.objectValue(builder.objects.ids.add(id), key, value, time);
}
