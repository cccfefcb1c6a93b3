import type { Declaration } from './declaration.js';
import { FILE_STEPS, type Registry } from './registry.js';

/** What `list` and `describe` say about a plugin. */
export interface PluginInfo
  extends Pick<
    Declaration,
    'id' | 'kind' | 'summary' | 'description' | 'examples' | 'inputs' | 'outputs' | 'params' | 'format' | 'extensions'
  > {
  /** The inputs that may stay unbound. */
  readonly optional: readonly string[];
  /** The package or file that it comes from. */
  readonly package: string;
}

export function describePlugin(registry: Registry, id: string): PluginInfo {
  if (FILE_STEPS.includes(id)) return describeFileStep(registry, id);
  const { kind, summary, description, examples, inputs, optional = [], outputs, params, ...rest } = registry.get(id);
  const { format, extensions, origin } = rest;
  return {
    ...{ id, kind, summary, description, examples, inputs, optional, outputs, params, format, extensions },
    package: origin.name,
  };
}

/** Every plugin, service and hook, by id. */
export function listPlugins(registry: Registry): PluginInfo[] {
  const ids = [...FILE_STEPS, ...registry.entries().map(({ id }) => id)];
  return ids.sort().map((id) => describePlugin(registry, id));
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
    package: 'sluice-pm',
  };
}
