import type { Reference } from '../../sdk/plugin/reference.js';
import type { Declaration } from './declaration.js';
import { ROOT, readJson } from './installation.js';
import { FILE_STEPS, type Registry } from './registry.js';
import { isSupporting, topicOf } from './topics.js';

/** What `list` and `describe` say about a plugin. */
export interface PluginInfo
  extends Pick<
    Declaration,
    | 'id'
    | 'kind'
    | 'title'
    | 'summary'
    | 'description'
    | 'examples'
    | 'inputs'
    | 'outputs'
    | 'params'
    | 'format'
    | 'extensions'
  > {
  /** The inputs that may stay unbound. */
  readonly optional: readonly string[];
  /** The heading under which it is listed. */
  readonly topic: string;
  readonly keywords: readonly string[];
  /** Whether only the host or other plugins use it: a view, a converter, a service, a hook or a helper. */
  readonly supporting: boolean;
  /** The papers that it implements. */
  readonly references: readonly Reference[];
  /** The package or file that it comes from. */
  readonly package: string;
  /** From `describe`: the JSON Schema of each output. An outside type that states none allows anything. */
  readonly outputSchemas?: Readonly<Record<string, object>>;
}

export function describePlugin(registry: Registry, id: string): PluginInfo {
  if (FILE_STEPS.includes(id)) return describeFileStep(registry, id);
  const entry = registry.get(id);
  const { kind, title, summary, description, examples, inputs, optional = [], outputs, params } = entry;
  const { format, extensions, origin, keywords = [], references = [] } = entry;
  return {
    ...{ id, kind, title, summary, description, examples, inputs, optional, outputs, params, format, extensions },
    ...{ topic: topicOf(entry), keywords, supporting: isSupporting(entry), references },
    package: origin.name,
  };
}

/** With the schemas of its outputs, which a list has no use for. */
export function describeFully(registry: Registry, id: string): PluginInfo {
  const plugin = describePlugin(registry, id);
  const builtIn = readJson<Record<string, object>>(new URL('output-schemas.json', ROOT));
  const schemas = Object.entries(plugin.outputs).map(([port, type]) => [
    port,
    registry.types.get(type)?.schema ?? builtIn[type] ?? {},
  ]);
  return { ...plugin, outputSchemas: Object.fromEntries(schemas) };
}

/** Every plugin, service and hook, by id. */
export function listPlugins(registry: Registry): PluginInfo[] {
  const ids = [...FILE_STEPS, ...registry.entries().map(({ id }) => id)];
  return ids.sort().map((id) => describePlugin(registry, id));
}

/** What `list --json` prints of a plugin. */
export function briefly({
  id,
  kind,
  title,
  summary,
  inputs,
  outputs,
  topic,
  keywords,
}: PluginInfo): Partial<PluginInfo> {
  return { id, kind, title, summary, inputs, outputs, topic, keywords };
}

function describeFileStep(registry: Registry, id: string): PluginInfo {
  const kind = id === 'read' ? 'importer' : 'exporter';
  const entries = registry.ofKind(kind);
  const properties = {
    file: { type: 'string', description: `The file to ${id}.` },
    format: {
      type: 'string',
      enum: [...new Set(entries.map(({ format }) => format))].sort(),
      description: 'Overrides the choice of format.',
    },
    ...(id === 'read' && { entry: { type: 'string', description: 'The file to take from a zip that holds several.' } }),
  };
  const formats = entries.map((entry) => `${entry.id} (${entry.extensions?.join(', ')})`).join(', ');
  return {
    id,
    kind,
    summary:
      id === 'read'
        ? 'Reads a file with the importer that fits its extension and content, also inside .gz and .zip.'
        : 'Writes the newest object that an exporter for the extension accepts.',
    description: `Other arguments go on to the ${kind}: ${formats}.`,
    inputs: id === 'read' ? {} : { object: 'Anything' },
    optional: [],
    outputs: Object.assign({}, ...entries.map(({ outputs }) => outputs)),
    params: { type: 'object', properties, required: ['file'] },
    extensions: [...new Set(entries.flatMap(({ extensions = [] }) => extensions))].sort(),
    ...{ topic: Object.keys(registry.guide.topics)[0], keywords: [], supporting: false, references: [] },
    package: 'sluice-pm',
  };
}
