import { join } from 'node:path';
import {
  Analyser,
  type Context,
  Display,
  EventLog,
  Exporter,
  formatValue,
  InputError,
  type OutputFile,
  SluiceError,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { type Aggregation, BUILT_IN, RegisteredAggregations } from './aggregations.js';
import { ContextVariants, calculations, findContextVariants, Instances, OneHot } from './context-variants.js';
import { propertyChoices } from './guide.js';
import { PROPERTY, type Property, parseProperty } from './properties.js';

const MOST_ROWS = 5000;

@Analyser({
  id: 'context-variants',
  title: 'Group cases by their attributes',
  summary: 'Groups cases into variants by properties of their attributes.',
  keywords: ['cluster', 'attribute', 'one-hot'],
  description:
    'A property is case(KEY), or concat, sum, mean, median, min or max of an event attribute. Each is a category, or ' +
    'with >=100 or >=2024-03-01 a threshold. Empty values are ignored, and cases with none form a category of their own.',
  examples: [
    "read example.xes | context-variants by='case(channel),sum(cost:total)>=60'",
    "read example.xes | context-variants by='concat(org:group)' folder=out | context-variants by=out/properties.txt",
  ],
  inputs: { log: EventLog },
  outputs: { variants: ContextVariants, instances: Instances, encoding: OneHot, log: EventLog },
  inject: [RegisteredAggregations],
  params: {
    by: Type.Array(Type.String(), {
      minItems: 1,
      guide: 'context-properties',
      description: 'The properties, or a text file with one on each line.',
    }),
    folder: Type.Optional(
      Type.String({ description: 'Write log.xes, log.csv, calculations.csv and properties.txt into this folder.' }),
    ),
  },
})
export class FindContextVariants {
  constructor(private readonly added: Aggregation[]) {}

  async run({ log, by, folder }: { log: EventLog; by: string[]; folder?: string }, context: Context) {
    const aggregations = [...BUILT_IN, ...this.added];
    const properties: Property[] = [];
    for (const item of by) properties.push(...(await propertiesOf(item, aggregations, context)));
    const found = findContextVariants(
      log,
      [...new Map(properties.map((property) => [property.text, property])).values()],
      context,
    );
    if (log.caseAttributes.has('variant')) context.note('The case attribute "variant" is replaced.');
    if (folder === undefined) return found;
    const files = {
      'log.xes': { log: found.log },
      'log.csv': { log: found.log },
      'calculations.csv': { table: calculations(found.instances, found.encoding) },
      'properties.txt': { instances: found.instances },
    };
    for (const [name, object] of Object.entries(files))
      await context.run('write', { file: join(folder, name), ...object });
    context.note(`Wrote ${Object.keys(files).join(', ')} into ${folder}.`);
    return found;
  }
}

async function propertiesOf(item: string, aggregations: readonly Aggregation[], context: Context): Promise<Property[]> {
  const isPath = !PROPERTY.test(item);
  const file = isPath ? await context.open(item) : undefined;
  if (!file && isPath && /\.txt$/i.test(item))
    throw new InputError({ file: item }, 'there is no such file.', 'Check the path.');
  if (!file) return [parseProperty(item, aggregations)];
  const properties = (await file.text()).split(/\r\n?|\n/).flatMap((line, at) => {
    try {
      return /^\s*(#|$)/.test(line) ? [] : [parseProperty(line, aggregations)];
    } catch (error) {
      throw error instanceof SluiceError ? new InputError({ file: item, line: at + 1 }, error.message) : error;
    }
  });
  if (properties.length > 0) return properties;
  throw new InputError({ file: item }, 'it holds no property.', 'Write one on each line, such as sum(cost)>=200.');
}

@Analyser({
  id: 'context-properties',
  title: 'List properties to group cases by',
  summary: 'Lists the properties that context-variants can use on a log.',
  description: 'The shell offers these step by step when context-variants is given without by=.',
  examples: ['read example.xes | context-properties'],
  inputs: { log: EventLog },
  outputs: { choices: Table },
  inject: [RegisteredAggregations],
})
export class ListContextProperties {
  constructor(private readonly added: Aggregation[]) {}

  run({ log }: { log: EventLog }) {
    return { choices: propertyChoices(log, [...BUILT_IN, ...this.added]) };
  }
}

@Exporter({
  id: 'context-properties-exporter',
  summary: 'Writes the properties of context variants as text, which by= reads back.',
  examples: ["read example.xes | context-variants by='case(channel)' | write properties.txt"],
  format: 'properties',
  extensions: ['.txt'],
  inputs: { instances: Instances },
})
export class ContextPropertiesExporter {
  run({ instances, file }: { instances: Instances; file: OutputFile }) {
    file.write(`# Properties of context variants, one on each line\n${instances.properties.join('\n')}\n`);
  }
}

@View({
  id: 'context-variants-view',
  summary: 'Shows context variants with their categories.',
  inputs: { variants: ContextVariants },
})
export class ContextVariantsView {
  run({ variants }: { variants: ContextVariants }) {
    const total = variants.rows.reduce((sum, { cases }) => sum + cases, 0);
    const table = new Table(
      variants.rows.map(({ variant, cases, categories }) => ({ variant, cases, share: cases / total, ...categories })),
      [
        { key: 'variant', label: 'Variant' },
        { key: 'cases', label: 'Cases' },
        { key: 'share', label: 'Share', format: 'percent' },
        ...Object.keys(variants.rows[0]?.categories ?? {}).map((key) => ({ key, label: key })),
      ],
    );
    return { view: new Display('Context variants', [{ kind: 'table', table }]) };
  }
}

@View({
  id: 'one-hot-view',
  summary: 'Shows the columns of a one-hot encoding, with how many cases each holds.',
  inputs: { encoding: OneHot },
})
export class OneHotView {
  run({ encoding }: { encoding: OneHot }) {
    const rows = encoding.columns.map((column) => ({ column, cases: 0 }));
    for (const { ones } of encoding.rows) for (const at of ones) rows[at].cases++;
    const table = new Table(rows.slice(0, MOST_ROWS), [
      { key: 'column', label: 'Column' },
      { key: 'cases', label: 'Cases with a 1' },
    ]);
    return {
      view: new Display('One-hot encoding', [
        {
          kind: 'table',
          table,
          title:
            rows.length > MOST_ROWS
              ? `The first ${formatValue(MOST_ROWS)} of ${formatValue(rows.length)} columns`
              : undefined,
        },
      ]),
    };
  }
}
