// Tables with a row for each event and a column for each object type: pm4py's CSV for OCEL 1.0, the compact CSV of
// 2.0, and any other whose columns the user names.
import { parseLeniently } from 'sluice-pm/plugins/tabular';
import { didYouMean, InputError, type InputFile } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { TypedObjects } from '../log/from-log.js';
import { guessedValue } from '../log/values.js';
import { readCsvRows } from './csv-rows.js';
import { idsIn, referencesIn } from './id-lists.js';

export interface ColumnChoice {
  readonly objects?: readonly string[];
  readonly activity?: string;
  readonly time?: string;
  readonly between: string;
}

const MOST_TITLES = 10;
const OBJECT_COLUMN = /^(ocel:type:|ot:)/i;

export function readCsvOcel(file: InputFile, builder: OcelBuilder, choice: ColumnChoice): Promise<void> {
  const objects = new TypedObjects(builder);
  return readCsvRows(file.name, fromHeader(file, builder), (header) => {
    const { id, activity, time, types, others } = columnsOf(file.name, header, choice);
    const isCompact = !choice.objects && header.some((name) => /^ot:/i.test(name));
    return (cells, line) => {
      builder.place.line = line;
      const isLink = isCompact && cells[activity] === 'o2o' && !cells[time];
      const isEvent = !isCompact || (!isLink && Boolean(cells[id] || cells[activity]));
      let source = isLink ? builder.objects.ids.add(cells[id]) : -1;
      if (isEvent) {
        source = builder.beginEvent(cells[id], cells[activity], cells[time]);
        for (const at of others) builder.eventValue(header[at], guessedValue(cells[at] ?? ''));
        builder.endEvent();
      }
      for (const { at, type } of types) {
        if (!cells[at]) continue;
        const references = isCompact
          ? referencesIn(cells[at])
          : idsIn(cells[at], choice.between).map((each) => ({ id: each, qualifier: '', values: '' }));
        for (const { id: given, qualifier, values } of references) {
          const target = objects.idOf(given, type);
          if (source >= 0) builder.relate(isEvent ? 'events' : 'objects', source, target, qualifier);
          if (values) addValues(builder, target, values, cells[time]);
        }
      }
    };
  });
}

/** The file with blank lines in place of any titles above an OCEL's header. */
async function* fromHeader(file: InputFile, builder: OcelBuilder): AsyncGenerator<Uint8Array> {
  let isFirst = true;
  for await (const chunk of file.chunks()) {
    const lines = isFirst
      ? Buffer.from(chunk)
          .toString('latin1')
          .split('\n', MOST_TITLES + 1)
      : [];
    const titles = lines.slice(
      0,
      Math.max(
        0,
        lines.findIndex((line) => /activity/i.test(line) && /\b(ocel:type|ot):/i.test(line)),
      ),
    );
    builder.count('lines above the header, left out', titles.length);
    const skipped = titles.reduce((sum, line) => sum + line.length + 1, 0);
    yield skipped > 0 ? Buffer.concat([Buffer.from('\n'.repeat(titles.length)), chunk.subarray(skipped)]) : chunk;
    isFirst = false;
  }
}

function columnsOf(file: string, header: readonly string[], choice: ColumnChoice) {
  const fail = (problem: string, cure: string): never => {
    throw new InputError({ file, line: 1 }, problem, `${cure} Its columns are: ${header.slice(0, 40).join(', ')}.`);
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
    : usual(/^ocel:activity$/i, /^(activity|concept:name|event[ _]?activity)$/i);
  const time = choice.time
    ? named(choice.time)
    : usual(/^ocel:timestamp$/i, /^((event[ _]?|time:)?time(stamp)?|date)$/i);
  const holders = choice.objects?.map(named) ?? [...header.keys()].filter((at) => OBJECT_COLUMN.test(header[at]));
  if (activity < 0) fail('no column is called activity.', 'Name it with activity=.');
  if (time < 0) fail('no column is called timestamp.', 'Name it with time=.');
  if (holders.length === 0)
    fail('no column starts with ocel:type: or ot:.', 'Name those that hold objects with objects=.');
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
