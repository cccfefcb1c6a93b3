import { csvParams, TypedRows, tableParams } from 'sluice-pm/plugins/tabular';
import { type Context, Importer, type InputFile, Type } from 'sluice-pm/sdk';
import { OcelBuilder } from './log/builder.js';
import { Ocel } from './log/ocel.js';
import { OcelTimes } from './log/times.js';
import { readBundle } from './reading/bundle.js';
import { type ColumnChoice, readCsvOcel } from './reading/csv.js';
import { OBJECT_TABLE } from './reading/csv-content.js';
import { readJson } from './reading/json.js';
import { readSqlite } from './reading/sqlite.js';
import { readXmlOcel } from './reading/xml.js';
import { OCEL_STANDARD, TO_OCEL } from './shared.js';

type Args = { file: InputFile; timezone?: string; dateFormat?: string };

const timeParams = {
  timezone: Type.Optional(Type.String({ description: 'The zone of the times that name none. By default, UTC.' })),
  dateFormat: tableParams.dateFormat,
};
const common = { outputs: { ocel: Ocel }, keywords: ['OCEL', 'object-centric'], references: [OCEL_STANDARD] };

/** A file is read twice if a later part decides how an earlier one is meant: a type, or the order of day and month. */
async function read(
  args: Args,
  context: Context,
  fill: (file: InputFile, builder: OcelBuilder, context: Context) => void | Promise<void>,
) {
  const { file } = args;
  const times = new OcelTimes(args);
  let builder = new OcelBuilder(file.name, times);
  await fill(file, builder, context);
  if (times.reader.settle({ file: file.name }) || builder.isDeclaredLate) {
    builder = new OcelBuilder(file.name, times, builder.declared);
    await fill(file, builder, { ...context, warn() {}, note() {} });
  }
  return { ocel: builder.finish(context.warn) };
}

@Importer({
  id: 'ocel-json-importer',
  summary: 'Reads an object-centric log from the JSON of OCEL 2.0 or 1.0.',
  examples: [`${TO_OCEL} | write log.jsonocel | read log.jsonocel`],
  format: 'jsonocel',
  extensions: ['.jsonocel', '.json'],
  content:
    /^\s*\{(?![\s\S]*"bundleFormatVersion")[\s\S]*?("ocel:(global-\w+|events|objects)"\s*:|"(objectTypes|eventTypes)"\s*:\s*\[|"objectId"\s*:|"objects"\s*:\s*\[\s*\{\s*"(id|type)")/,
  params: timeParams,
  ...common,
})
export class OcelJsonImporter {
  run(args: Args, context: Context) {
    return read(args, context, readJson);
  }
}

@Importer({
  id: 'ocel-xml-importer',
  summary: 'Reads an object-centric log from the XML of OCEL 2.0 or 1.0.',
  examples: [`${TO_OCEL} | write log.xmlocel | read log.xmlocel`],
  format: 'xmlocel',
  extensions: ['.xmlocel', '.xml'],
  // XES has a <log> too.
  order: -1,
  content:
    /^\s*(<[?!][^<]*>\s*)*<([\w.-]+:)?(log|ocel)[\s>][\s\S]*?<([\w.-]+:)?((object|event)(s|[-_]?types)[\s>/]|global\s+scope=["']object)/i,
  params: timeParams,
  ...common,
})
export class OcelXmlImporter {
  run(args: Args, context: Context) {
    return read(args, context, readXmlOcel);
  }
}

@Importer({
  id: 'ocel-sqlite-importer',
  summary: "Reads an object-centric log from the SQLite of OCEL 2.0, or pm4py's for 1.0.",
  description: 'It works on a copy, so the file is never written to.',
  examples: [`${TO_OCEL} | write log.sqlite | read log.sqlite`],
  format: 'ocel-sqlite',
  extensions: ['.sqlite', '.sqlite3', '.db'],
  // Any database but one whose first page lists all its tables, which byte 100 tells, and never says "ocel".
  content: /^SQLite format 3([\s\S]*ocel|[\s\S]{85}[^\r])/i,
  params: timeParams,
  ...common,
})
export class OcelSqliteImporter {
  run(args: Args, context: Context) {
    return read(args, context, readSqlite);
  }
}

@Importer({
  id: 'ocel-csv-importer',
  summary: 'Reads an object-centric log from a table with a column for each object type.',
  description:
    "It knows pm4py's CSV for OCEL 1.0 and the compact CSV of 2.0 by their headers, and ocpa's by the lists in its cells. For any other table, give objects=.",
  examples: [
    'read example.xes | write events.csv | read events.csv format=ocel-csv objects=case:concept:name,org:resource',
  ],
  format: 'ocel-csv',
  extensions: ['.csv', '.tsv'],
  content: OBJECT_TABLE,
  params: {
    objects: Type.Optional(
      Type.Array(Type.String(), { description: 'The columns that hold objects. Each is a type.' }),
    ),
    activity: Type.Optional(Type.String({ description: 'The column of the activity.' })),
    time: Type.Optional(Type.String({ description: 'The column of the time.' })),
    between: Type.String({ default: ',', minLength: 1, description: 'What stands between several ids in one cell.' }),
    ...timeParams,
    ...csvParams,
    decimal: tableParams.decimal,
  },
  ...common,
})
export class OcelCsvImporter {
  async run(args: Args & ColumnChoice & { separator?: string; encoding?: string; header?: number }, context: Context) {
    const rows = await TypedRows.fromCsv(args.file, args, context.warn);
    if (rows.notes.length > 0) context.note(`${args.file.name}: ${rows.notes.join('; ')}.`);
    return read(args, context, (_, builder, reporter) => readCsvOcel(rows, builder, args, reporter));
  }
}

@Importer({
  id: 'ocel-bundle-importer',
  summary: 'Reads an object-centric log from a bundle of OCEL 2.0: an .ocel.zip, or the ocel-meta.json of a folder.',
  format: 'ocel-bundle',
  extensions: ['.ocel', '.json'],
  content: /^PK[\s\S]*?ocel-meta\.json|^\s*\{[\s\S]*?"bundleFormatVersion"/,
  params: timeParams,
  ...common,
})
export class OcelBundleImporter {
  run(args: Args, context: Context) {
    return read(args, context, readBundle);
  }
}
