// Writes the declarations that give `host.run`, `host.chain` and `context.run` the types of the built-in plugins.
import { writeFileSync } from 'node:fs';

/** `exported` pairs each public module's path with its exports. */
export function writeCatalogue({ plugins, types }, exported, { signatureOf }) {
  const literal = JSON.stringify;
  const classes = new Map([['Anything', 'object']]);
  const publicNames = new Map();
  for (const [path, exports, specifier] of exported) {
    for (const [name, value] of Object.entries(exports)) {
      if (typeof value !== 'function' || !Object.hasOwn(value, 'typeId')) continue;
      classes.set(value.typeId, `import('${path}').${name}`);
      publicNames.set(value.typeId, `import('${specifier}').${name}`);
    }
  }
  const typeOf = (id) => {
    if (!classes.has(id)) throw new Error(`The type ${id} is on a port, so its family's index.ts must export it.`);
    return classes.get(id);
  };
  const signature = (plugin) => signatureOf(plugin, typeOf);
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
  // For the declarations of packages, whose ports have these types too.
  writeFileSync('dist/types/classes.json', JSON.stringify(Object.fromEntries(publicNames)));
  writeFileSync(
    'dist/types/ports.d.ts',
    `export interface Ports {\n${Object.keys(types)
      .flatMap((id) => (classes.has(id) ? `  ${literal(id)}: ${classes.get(id)};\n` : []))
      .join('')}}\n`,
  );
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
