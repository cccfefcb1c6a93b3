// What a program imports from a built package: its exports, and the types that let `host.run` take its ids.
import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import type { ObjectType } from '../../../sdk/plugin/object-type.js';
import type { RegistryData } from '../declaration.js';
import { DIST, readJson } from '../installation.js';
import { signatureOf } from '../signature.js';
import { sourceFilesOf } from './package-files.js';

export const ENTRY_POINT = 'dist/sluice-package';

/**
 * `sources` has each module's source by its name. The types of its classes come from copies of the sources, since
 * making declarations of them would need the compiler.
 */
export function writeEntryPoint(
  folder: string,
  { plugins }: RegistryData,
  modules: readonly (readonly [string, Record<string, unknown>])[],
  sources: ReadonlyMap<string, string>,
): void {
  rmSync(join(folder, 'dist/sources'), { recursive: true, force: true });
  for (const name of sourceFilesOf(folder, [...sources.values()]).filter((each) => each.endsWith('.ts')))
    cpSync(join(folder, name), join(folder, 'dist/sources', name));
  const builtIn = new URL('types/classes.json', DIST);
  const classes = new Map(Object.entries(existsSync(builtIn) ? readJson<Record<string, string>>(builtIn) : {}));
  const typed: string[] = [];
  for (const [module, exports] of modules) {
    const source = sources.get(basename(module, '.mjs')) ?? '';
    if (!source.endsWith('.ts')) continue;
    const specifier = JSON.stringify(`./${posix.join('sources', source).replace(/\.ts$/, '.js')}`);
    typed.push(`export * from ${specifier};`);
    for (const [name, value] of Object.entries(exports)) {
      const { typeId } = Object(value) as Partial<ObjectType>;
      if (typeId && Object.hasOwn(Object(value), 'typeId')) classes.set(typeId, `import(${specifier}).${name}`);
    }
  }
  const steps = plugins.filter(({ kind }) => kind !== 'service' && kind !== 'hook');
  const signatures = steps.map(
    (plugin) => `    ${JSON.stringify(plugin.id)}: ${signatureOf(plugin, (id) => classes.get(id) ?? 'object')};`,
  );
  const declarations = [
    "import type { Accepted } from 'sluice-pm/sdk';",
    ...typed,
    '/** Give it to createHost, among its plugins. */',
    'export declare const packageFolder: string;',
    ...["declare module 'sluice-pm/sdk' {", '  interface PluginTypes {', ...signatures, '  }', '}'],
  ];
  const code = [
    "import { fileURLToPath } from 'node:url';",
    ...modules.map(([module]) => `export * from ${JSON.stringify(`./${basename(module)}`)};`),
    "export const packageFolder = fileURLToPath(new URL('..', import.meta.url));",
  ];
  writeFileSync(join(folder, `${ENTRY_POINT}.d.mts`), `${declarations.join('\n')}\n`);
  writeFileSync(join(folder, `${ENTRY_POINT}.mjs`), `${code.join('\n')}\n`);
}
