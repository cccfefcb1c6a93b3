import type { PluginInfo } from '../../registry/describe.js';
import { expectation } from '../../registry/schema-text.js';
import { harmless, oneLine, painter, terminalWidth, wrap } from './text.js';

const KINDS = [
  'importer',
  'transformer',
  'miner',
  'replayer',
  'checker',
  'analyser',
  'exporter',
  'converter',
  'view',
  'service',
  'hook',
];

/** Plugins under a heading for each kind, in the order in which chains use them. */
export function listText(plugins: readonly PluginInfo[]): string {
  if (plugins.length === 0) return 'No plugin matches.';
  const paint = painter(process.stdout);
  const width = plugins.reduce((most, { id }) => Math.max(most, id.length), 0);
  const groups = KINDS.flatMap((kind) => {
    const lines = plugins
      .filter((plugin) => plugin.kind === kind)
      .map(({ id, summary }) => `  ${id.padEnd(width)}  ${oneLine(summary)}`);
    return lines.length > 0
      ? [`${paint('bold', `${kind[0].toUpperCase()}${kind.slice(1)}s`)}\n${lines.join('\n')}`]
      : [];
  });
  return `${groups.join('\n\n')}\n\n${paint('muted', '"sluice describe ID" shows inputs, outputs and parameters.')}`;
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
    `${paint('bold', plugin.id)} (${plugin.kind}, from ${oneLine(plugin.package)})\n${wrap(harmless(plugin.summary), width)}`,
    ...(plugin.description ? [wrap(harmless(plugin.description), width)] : []),
    ...section('Files', plugin.extensions?.length ? [wrap(plugin.extensions.join(', '), width, '  ')] : []),
    ...section('Inputs', ports(plugin.inputs, plugin.optional)),
    ...section('Outputs', ports(plugin.outputs)),
    ...section('Parameters', params),
    ...section('Examples', plugin.examples?.map((example) => `  ${example}`) ?? []),
  ].join('\n\n');
}
