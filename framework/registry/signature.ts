// A plugin's arguments and outputs as TypeScript, which gives `host.run` its types.
import type { Declaration, Schema } from './declaration.js';

const literal = JSON.stringify;
const SIMPLE: Readonly<Record<string, string>> = {
  integer: 'number',
  number: 'number',
  string: 'string',
  boolean: 'boolean',
  null: 'null',
};

/** `classOf` gives the TypeScript type of a type id. */
export function signatureOf(
  { kind, inputs, optional = [], outputs, params }: Declaration,
  classOf: (typeId: string) => string,
): string {
  const file = kind === 'importer' || kind === 'exporter' ? ['file: string | object;'] : [];
  const ports = Object.entries(inputs).map(
    ([port, id]) => `${literal(port)}${optional.includes(port) ? '?' : ''}: Accepted<${classOf(id)}>;`,
  );
  const results = Object.entries(outputs).map(([port, id]) => `${literal(port)}: ${classOf(id)};`);
  return `{ args: { ${[...file, ...ports, ...fieldsOf({ ...params })].join(' ')} }; outputs: { ${results.join(' ')} } }`;
}

function typeOf(schema: Schema): string {
  if (schema.enum) return schema.enum.map((value) => literal(value)).join(' | ');
  if (schema.unit === 'seconds') return 'number | string';
  if ('const' in schema) return literal(schema.const);
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' | ');
  if (Array.isArray(schema.items)) return `readonly [${schema.items.map(typeOf).join(', ')}]`;
  if (schema.type === 'array') return `readonly (${typeOf((schema.items ?? {}) as Schema)})[]`;
  if (schema.properties) return `{ ${fieldsOf(schema).join(' ')} }`;
  if (schema.type === 'object')
    return `Readonly<Record<string, ${typeOf(Object.values(schema.patternProperties ?? {})[0] ?? {})}>>`;
  return [schema.type ?? '']
    .flat()
    .map((type) => SIMPLE[type] ?? 'unknown')
    .join(' | ');
}

function fieldsOf({ properties, required = [] }: Schema): string[] {
  return Object.entries(properties as Record<string, Schema>).map(([name, schema]) => {
    const comment = schema.description ? `/** ${schema.description.replaceAll('*/', '* /')} */ ` : '';
    return `${comment}${literal(name)}${(required as string[]).includes(name) ? '' : '?'}: ${typeOf(schema)};`;
  });
}
