import { referenceText } from '../../../sdk/plugin/reference.js';
import { listPlugins, type PluginInfo } from '../../registry/describe.js';
import { FILE_STEPS, firstOf, type Registry, shortId } from '../../registry/registry.js';
import { expectation } from '../../registry/schema-text.js';
import { byTopic, searchPlugins } from '../../registry/topics.js';
import { harmless, oneLine, painter, terminalWidth, wrap } from './text.js';

/** The order within a topic. */
const KINDS = [
  'importer',
  'exporter',
  'miner',
  'replayer',
  'analyser',
  'checker',
  'transformer',
  'converter',
  'view',
  'service',
  'hook',
];

/**
 * The plugins that mention a query, by topic. Those that nobody types are left out, unless `all` asks for them, the
 * query is their kind, or nothing else matches.
 */
export function listText(registry: Registry, query = '', all = false): string {
  const found = searchPlugins(listPlugins(registry), query);
  if (found.length === 0) return 'No plugin matches.';
  const wanted = found.filter(({ supporting, kind }) => all || !supporting || kind === query);
  const plugins = wanted.length > 0 ? wanted : found;
  const paint = painter(process.stdout);
  // Without a query, `read` and `write` stand for the importers and exporters, which they choose by themselves.
  const folded = query || all ? [] : plugins.filter(({ format }) => format !== undefined);
  const listed = plugins.filter((plugin) => !folded.includes(plugin));
  const width = listed.reduce((most, { id }) => Math.max(most, id.length), 0);
  const lineOf = ({ id, title, summary }: PluginInfo): string =>
    `  ${id.padEnd(width)}  ${oneLine(title && !query && !all ? title : summary)}`;
  const rank = ({ id, kind }: PluginInfo): number => (FILE_STEPS.includes(id) ? -1 : KINDS.indexOf(kind));
  const groups = query
    ? [listed.map(lineOf).join('\n')]
    : byTopic(registry.guide, listed, ({ topic }) => topic).map(({ heading, items }) => {
        const lines = items.sort((a, b) => rank(a) - rank(b)).map(lineOf);
        return [paint('bold', oneLine(heading)), ...lines].join('\n');
      });
  if (folded.length > 0)
    groups.splice(1, 0, `${paint('bold', 'The formats of read and write')}\n${formatTable(folded)}`);
  const hidden = found.length - plugins.length;
  const hints = [
    '"sluice help STEP" shows inputs, outputs and parameters, and "sluice list WORD" searches.',
    ...(hidden > 0
      ? [`"sluice list --all" adds ${hidden} that nobody types: views, converters, services and helpers.`]
      : []),
  ];
  return `${groups.join('\n\n')}\n\n${paint('muted', hints.join('\n'))}`;
}

function formatTable(plugins: readonly PluginInfo[]): string {
  const formats = [...new Set(plugins.map(({ format = '' }) => format))].sort();
  const rows = formats.map((format) => {
    const own = plugins.filter((plugin) => plugin.format === format);
    const typesOf = (kind: string, ports: 'inputs' | 'outputs'): string =>
      [...new Set(own.flatMap((plugin) => (plugin.kind === kind ? shortId(firstOf(plugin[ports])) : [])))].join(', ');
    const extensions = [...new Set(own.flatMap((plugin) => plugin.extensions ?? []))].join(' ');
    return [format, extensions, typesOf('importer', 'outputs') || '–', typesOf('exporter', 'inputs') || '–'].map(
      oneLine,
    );
  });
  const table = [['format=', 'Files', 'Read as', 'Written from'], ...rows];
  const widths = table[0].map((_, column) => Math.max(...table.map((row) => row[column].length)));
  return table
    .map(
      (row) =>
        `  ${row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('  ')
          .trimEnd()}`,
    )
    .join('\n');
}

export function describeText(plugin: PluginInfo): string {
  const paint = painter(process.stdout);
  const width = Math.min(100, terminalWidth());
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`${paint('bold', title)}\n${harmless(lines.join('\n'))}`] : [];
  const ports = (types: PluginInfo['inputs'], optional: readonly string[] = []): string[] =>
    Object.entries(types).map(([port, type]) => `  ${port}: ${type}${optional.includes(port) ? ' (optional)' : ''}`);
  const params = Object.entries(plugin.params.properties).flatMap(([name, schema]) => {
    const fallback = schema.default === undefined ? 'optional' : `default ${JSON.stringify(schema.default)}`;
    const head = `  ${name}: ${expectation(schema)} (${plugin.params.required.includes(name) ? 'required' : fallback})`;
    return schema.description ? [head, wrap(schema.description, width, '      ')] : [head];
  });
  return [
    `${paint('bold', plugin.id)}${plugin.title ? `: ${oneLine(plugin.title)}` : ''} (${plugin.kind}, from ${oneLine(plugin.package)})\n${wrap(harmless(plugin.summary), width)}`,
    ...(plugin.description ? [wrap(harmless(plugin.description), width)] : []),
    ...section('Files', plugin.extensions?.length ? [wrap(plugin.extensions.join(', '), width, '  ')] : []),
    ...section('Inputs', ports(plugin.inputs, plugin.optional)),
    ...section('Outputs', ports(plugin.outputs)),
    ...section('Parameters', params),
    ...section(
      'References',
      plugin.references.map((reference) => wrap(referenceText(reference), width, '  ')),
    ),
    ...section('Examples', plugin.examples?.map((example) => `  ${example}`) ?? []),
  ].join('\n\n');
}
