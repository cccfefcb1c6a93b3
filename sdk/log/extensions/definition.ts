import type { Attribute } from '../attribute.js';

/** What an attribute can belong to. `meta` is another attribute. */
export type AttributeScope = 'log' | 'trace' | 'event' | 'meta';

/** An XES extension: the attributes that it defines under its prefix. */
export interface ExtensionDefinition {
  readonly name: string;
  readonly prefix: string;
  readonly uri: string;
  /** By scope, the type of each key, without the prefix. */
  readonly attributes: { readonly [S in AttributeScope]?: Readonly<Record<string, Attribute['type']>> };
}

function standard(name: string, prefix: string, attributes: ExtensionDefinition['attributes']): ExtensionDefinition {
  return { name, prefix, uri: `http://www.xes-standard.org/${prefix}.xesext`, attributes };
}

function everywhere(keys: Record<string, Attribute['type']>): ExtensionDefinition['attributes'] {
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
