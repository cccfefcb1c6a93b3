import { type Context, Exporter, type OutputFile, Type } from 'sluice-pm/sdk';
import { Ocel } from './log/ocel.js';
import { OCEL_STANDARD, TO_OCEL } from './shared.js';
import { Content } from './writing/content.js';
import { writeSqlite } from './writing/sqlite.js';
import { guardDatabase } from './writing/sqlite-guard.js';
import { writeJson, writeXml } from './writing/text-formats.js';

type Args = { ocel: Ocel; file: OutputFile };
const common = { inputs: { ocel: Ocel }, keywords: ['OCEL', 'object-centric'], references: [OCEL_STANDARD] };

@Exporter({
  id: 'ocel-json-exporter',
  summary: 'Writes an object-centric log as the JSON of OCEL 2.0.',
  examples: [`${TO_OCEL} | write log.jsonocel`],
  format: 'jsonocel',
  extensions: ['.jsonocel', '.ocel.json'],
  params: {
    typed: Type.Boolean({
      default: false,
      description:
        "Writes numbers and booleans without quotes, so that pm4py and r4pm get them as such. The standard's schema wants text.",
    }),
  },
  ...common,
})
export class OcelJsonExporter {
  run({ ocel, file, typed }: Args & { typed: boolean }, context: Context) {
    writeJson(new Content(ocel, context), file, typed);
  }
}

@Exporter({
  id: 'ocel-xml-exporter',
  summary: 'Writes an object-centric log as the XML of OCEL 2.0.',
  examples: [`${TO_OCEL} | write log.xmlocel`],
  format: 'xmlocel',
  extensions: ['.xmlocel', '.ocel.xml'],
  ...common,
})
export class OcelXmlExporter {
  run({ ocel, file }: Args, context: Context) {
    writeXml(new Content(ocel, context), file, (message) => context.warn(`${file.name}: ${message}`));
  }
}

@Exporter({
  id: 'ocel-sqlite-exporter',
  summary: 'Writes an object-centric log as the SQLite of OCEL 2.0.',
  examples: [`${TO_OCEL} | write log.sqlite`],
  format: 'ocel-sqlite',
  extensions: ['.sqlite'],
  ...common,
})
export class OcelSqliteExporter {
  async run({ ocel, file }: Args, context: Context) {
    if (ocel.parts.sourceHoldsMore) await guardDatabase(file, context);
    await writeSqlite(new Content(ocel, context), file, context.scratch());
  }
}
