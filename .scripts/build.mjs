// Builds dist, registry.json, the oclif manifest and the reference pages.
// --no-types skips the declarations, which take most of the time.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Config } from '@oclif/core';
import { build } from 'esbuild';
import { completeBuiltIns } from './built-ins.mjs';
import { writeCatalogue } from './catalogue.mjs';
import { EXPORTED_FAMILIES, FAMILIES } from './families.mjs';
import { writeReference } from './reference.mjs';
import { trimChunks } from './trim-chunks.mjs';

// These load several times faster from one bundle. All other dependencies stay in node_modules.
const BUNDLED = [
  '@sinclair/typebox',
  'ajv',
  'fastest-levenshtein',
  'inversify',
  'reflect-metadata',
  'semver',
  'tapable',
  'd3-scale',
  'd3-shape',
];

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .sort();
const sources = filesIn('plugins');
// In the order of the families' names, which settles ties between importers and between views wherever a folder lies.
const pluginModules = FAMILIES.flatMap(({ folder }) => filesIn(folder)).filter((file) => file.endsWith('.plugin.ts'));
// What a plugin runs on a thread of its own.
const threadModules = sources.filter((file) => file.endsWith('.thread.ts'));
const built = (file) => `dist/${file.replace(/\.ts$/, '.js')}`;
const load = (file) => import(pathToFileURL(resolve(file)).href);

async function bundle() {
  const entries = {
    index: 'framework/index.ts',
    sdk: 'sdk/index.ts',
    experimental: 'sdk/experimental.ts',
    sluice: 'framework/cli/main.ts',
    commands: 'framework/cli/commands.ts',
    testing: 'framework/testing/index.ts',
    worker: 'framework/runtime/workers/worker.ts',
    'declaring-thread': 'framework/session/declaring-thread.ts',
    tooling: 'framework/tooling.ts',
    ...Object.fromEntries([...pluginModules, ...threadModules].map((file) => [file.slice(0, -3), file])),
    ...Object.fromEntries(EXPORTED_FAMILIES.map(({ name, folder }) => [`plugins/${name}/index`, `${folder}/index.ts`])),
  };
  const { metafile } = await build({
    entryPoints: entries,
    outdir: 'dist',
    bundle: true,
    splitting: true,
    keepNames: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    legalComments: 'eof',
    external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
    metafile: true,
    logLevel: 'warning',
  });
  trimChunks(metafile.outputs);
  // What runs in a browser: the report's script and style, and the workbench's.
  await build({
    entryPoints: [
      { in: 'framework/renderer/browser/report.ts', out: 'page' },
      { in: 'framework/renderer/page.css', out: 'page' },
      { in: 'framework/workbench/main.tsx', out: 'workbench' },
      { in: 'framework/workbench/workbench.css', out: 'workbench' },
    ],
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
  });
  // Any other file that is no source lies beside the plugin that uses it.
  for (const file of sources.filter((name) => /\.(?!ts$)\w+$/.test(name))) cpSync(file, built(file));
}

async function writeRegistry() {
  const { declareModules } = await load('dist/tooling.js');
  const modules = await Promise.all(pluginModules.map(async (file) => [built(file), await load(built(file))]));
  const registry = completeBuiltIns(declareModules(modules));
  writeFileSync('registry.json', `${JSON.stringify(registry, null, 1)}\n`);
  return registry;
}

// The cache tells one build of the built-in plugins from another by this.
function writeStamp() {
  const hash = createHash('sha256').update(readFileSync('package.json'));
  for (const file of filesIn('dist').filter((name) => /\.\w+$/.test(name))) hash.update(readFileSync(file));
  writeFileSync('dist/stamp.txt', hash.digest('hex'));
}

async function writeOclifManifest() {
  const { commands } = await Config.load(process.cwd());
  const cached = Object.fromEntries(commands.map((command) => [command.id, command]));
  writeFileSync('oclif.manifest.json', JSON.stringify({ version: manifest.version, commands: cached }));
  return commands;
}

for (const stale of ['dist', 'oclif.manifest.json']) rmSync(stale, { recursive: true, force: true });
await bundle();
const registry = await writeRegistry();
writeStamp();
writeReference(registry, await writeOclifManifest(), await load('dist/tooling.js'));
if (!process.argv.includes('--no-types')) {
  const options = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...options], { stdio: 'inherit' });
  const exported = [
    ['./sdk/experimental.js', await load('dist/experimental.js'), 'sluice-pm/experimental'],
    ['./sdk/index.js', await load('dist/sdk.js'), 'sluice-pm/sdk'],
  ];
  for (const { name, folder } of EXPORTED_FAMILIES) {
    exported.push([`./${folder}/index.js`, await load(`dist/plugins/${name}/index.js`), `sluice-pm/plugins/${name}`]);
    if (folder === `plugins/${name}`) continue;
    mkdirSync(`dist/types/plugins/${name}`, { recursive: true });
    writeFileSync(`dist/types/plugins/${name}/index.d.ts`, `export * from '../../${folder}/index.js';\n`);
  }
  writeCatalogue(registry, exported, await load('dist/tooling.js'));
}
