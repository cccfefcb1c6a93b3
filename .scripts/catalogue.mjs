// Writes the declarations that give `host.run`, `host.chain` and `context.run` the types of the built-in plugins.
import { writeFileSync } from 'node:fs';

const literal = JSON.stringify;

function schemaType(schema) {
  if (schema.enum) return schema.enum.map((value) => literal(value)).join(' | ');
  if (schema.unit === 'seconds') return 'number | string';
  if ('const' in schema) return literal(schema.const);
  if (schema.anyOf) return schema.anyOf.map(schemaType).join(' | ');
  if (Array.isArray(schema.items)) return `readonly [${schema.items.map(schemaType).join(', ')}]`;
  if (schema.type === 'array') return `readonly (${schemaType(schema.items ?? {})})[]`;
  if (schema.properties) return `{ ${fields(schema).join(' ')} }`;
  if (schema.type === 'object') {
    return `Readonly<Record<string, ${schemaType(Object.values(schema.patternProperties ?? {})[0] ?? {})}>>`;
  }
  return (
    { integer: 'number', number: 'number', string: 'string', boolean: 'boolean', null: 'null' }[schema.type] ??
    'unknown'
  );
}

function fields({ properties, required = [] }) {
  return Object.entries(properties).map(([name, schema]) => {
    const comment = schema.description ? `/** ${schema.description.replaceAll('*/', '* /')} */ ` : '';
    return `${comment}${literal(name)}${required.includes(name) ? '' : '?'}: ${schemaType(schema)};`;
  });
}

/** `exported` pairs each public module's path with its exports. */
export function writeCatalogue({ plugins, types }, exported) {
  const classes = new Map([['Anything', 'object']]);
  for (const [path, exports] of exported) {
    for (const [name, value] of Object.entries(exports)) {
      if (typeof value === 'function' && Object.hasOwn(value, 'typeId'))
        classes.set(value.typeId, `import('${path}').${name}`);
    }
  }
  const typeOf = (id) => {
    if (!classes.has(id)) throw new Error(`The type ${id} is on a port, so its family's index.ts must export it.`);
    return classes.get(id);
  };
  const signature = ({ kind, inputs, optional = [], outputs, params }) => {
    const file = kind === 'importer' || kind === 'exporter' ? ['file: string;'] : [];
    const ports = Object.entries(inputs).map(
      ([port, id]) => `${literal(port)}${optional.includes(port) ? '?' : ''}: Accepted<${typeOf(id)}>;`,
    );
    const results = Object.entries(outputs).map(([port, id]) => `${literal(port)}: ${typeOf(id)};`);
    return `{ args: { ${[...file, ...ports, ...fields(params)].join(' ')} }; outputs: { ${results.join(' ')} } }`;
  };
  const steps = plugins.filter(({ kind }) => kind !== 'service' && kind !== 'hook');
  const importers = steps.filter(({ kind }) => kind === 'importer');
  const extensions = [...new Set(importers.flatMap((importer) => importer.extensions))];
  const readers = (extension) => importers.filter((importer) => importer.extensions.includes(extension)).map(signature);
  const block = (name, lines) => `  interface ${name} {\n${lines.map((line) => `    ${line};\n`).join('')}  }\n`;
  const text = [
    "import type { Accepted } from './sdk/plugin/catalogue.js';\n",
    "declare module './sdk/plugin/catalogue.js' {\n",
    block(
      'PluginTypes',
      steps.map((plugin) => `${literal(plugin.id)}: ${signature(plugin)}`),
    ),
    block(
      'ReaderTypes',
      extensions.map((extension) => `${literal(extension)}: ${readers(extension).join(' | ')}`),
    ),
    block(
      'Conversions',
      conversions(steps, types).map(([from, to]) => `'${from}>${to}': { from: ${typeOf(from)}; to: ${typeOf(to)} }`),
    ),
    '}\n',
  ];
  writeFileSync('dist/types/catalogue.d.ts', text.join(''));
  writeFileSync('dist/types/index.d.ts', "import './catalogue.js';\nexport * from './framework/index.js';\n");
  writeFileSync('dist/types/sdk.d.ts', "import './catalogue.js';\nexport * from './sdk/index.js';\n");
}

/** Every pair of types that converters join, in any number of steps. */
function conversions(steps, types) {
  const edges = steps
    .filter(({ kind }) => kind === 'converter')
    .map(({ inputs, outputs }) => [Object.values(inputs)[0], Object.values(outputs)[0]]);
  return [...new Set(edges.map(([from]) => from))].flatMap((start) => {
    const reached = new Set([start]);
    for (const type of reached) {
      for (const [from, to] of edges) if (from === type || types[type].extends.includes(from)) reached.add(to);
    }
    return [...reached].slice(1).map((to) => [start, to]);
  });
}
