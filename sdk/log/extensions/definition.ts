import type { AttributeType } from '../attribute.js';

/** What an attribute can belong to. `meta` is another attribute. */
export type AttributeScope = 'log' | 'trace' | 'event' | 'meta';

/** An XES extension: the attributes that it defines under its prefix. */
export interface ExtensionDefinition {
  readonly name: string;
  readonly prefix: string;
  readonly uri: string;
  /** By scope, the type of each key, without the prefix. */
  readonly attributes: { readonly [S in AttributeScope]?: Readonly<Record<string, AttributeType>> };
}

function standard(name: string, prefix: string, attributes: ExtensionDefinition['attributes']): ExtensionDefinition {
  return { name, prefix, uri: `http://www.xes-standard.org/${prefix}.xesext`, attributes };
}

function everywhere(keys: Record<string, AttributeType>): ExtensionDefinition['attributes'] {
  return { log: keys, trace: keys, event: keys, meta: keys };
}

const COSTS = { total: 'float', currency: 'string', drivers: 'list' } as const;

/** The extensions that are built in. Their URIs are names, and are never fetched. */
export const standardExtensions: readonly ExtensionDefinition[] = [
  standard('Concept', 'concept', {
    log: { name: 'string' },
    trace: { name: 'string' },
    event: { name: 'string', instance: 'string' },
  }),
  standard('Time', 'time', { event: { timestamp: 'date' } }),
  standard('Lifecycle', 'lifecycle', { log: { model: 'string' }, event: { transition: 'string', state: 'string' } }),
  standard('Organizational', 'org', { event: { resource: 'string', role: 'string', group: 'string' } }),
  standard('Identity', 'identity', everywhere({ id: 'id' })),
  standard('Semantic', 'semantic', everywhere({ modelReference: 'string' })),
  standard('Micro', 'micro', { event: { level: 'int', parentId: 'id', length: 'int' } }),
  standard('Cost', 'cost', { trace: COSTS, event: COSTS, meta: { amount: 'float', driver: 'string', type: 'string' } }),
];

/** The extension, among those given or else the standard ones, whose prefix a key has. */
export function extensionOf(key: string, extensions = standardExtensions): ExtensionDefinition | undefined {
  return extensions.find(({ prefix }) => key.startsWith(prefix) && key[prefix.length] === ':');
}

/** The type that an extension gives a key. */
export function definedType(
  key: string,
  scope: AttributeScope,
  extensions = standardExtensions,
): AttributeType | undefined {
  const extension = extensionOf(key, extensions);
  const types = extension?.attributes[scope];
  const local = key.slice(key.indexOf(':') + 1);
  return types && Object.hasOwn(types, local) ? types[local] : undefined;
}
