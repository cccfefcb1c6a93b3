import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildFailure, build, type Plugin } from 'esbuild';
import { describePlace, SluiceError } from '../../sdk/plugin/errors.js';
import { sha256 } from '../objects/digest.js';
import { type Declare, declareCode } from './declare-code.js';
import { followSourceMaps } from './fault-place.js';
import { ownModule } from './installation.js';
import type { PluginSource } from './registry.js';

export const COMPILE_OPTIONS = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  keepNames: true,
  logLevel: 'silent',
  tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: true } },
} as const;

/** Compiles a user's `.ts` or `.js` file, with all that it imports, and declares its plugins. */
export async function loadPluginFile(
  name: string,
  path: string,
  declare: Declare = declareCode,
): Promise<PluginSource> {
  const { code, files } = await compile(path).catch(explainBuild);
  // A data URL leaves no file behind, and takes the very same code to every worker.
  const base = `data:text/javascript;base64,${Buffer.from(code).toString('base64')}`;
  followSourceMaps();
  const data = await declare(name, base);
  if (data.plugins.length === 0) {
    throw new SluiceError('It exports no annotated class. Put "export" before the class, after its annotation.');
  }
  const digest = sha256(code.replaceAll(pathToFileURL(path).href, '').replace(/^\/\/# sourceMappingURL=.*/m, ''));
  return { origin: { kind: 'file', name, version: '', base, digest, files }, data };
}

// The host's own copy of the SDK, so that the file needs no node_modules and its classes are the host's.
const ownSdk: Plugin = {
  name: 'own-sdk',
  setup(bundler) {
    bundler.onResolve({ filter: /^sluice-pm(\/|$)/ }, ({ path }) => {
      const url = ownModule(path);
      return existsSync(new URL(url)) ? { path: url, external: true } : { errors: [{ text: `There is no ${path}.` }] };
    });
  },
};

async function compile(path: string): Promise<{ code: string; files: string[] }> {
  const url = JSON.stringify(pathToFileURL(path).href);
  const { outputFiles, metafile } = await build({
    ...COMPILE_OPTIONS,
    entryPoints: [path],
    absWorkingDir: dirname(path),
    write: false,
    metafile: true,
    sourcemap: 'inline',
    sourcesContent: false,
    sourceRoot: `${pathToFileURL(dirname(path)).href}/`,
    define: { 'import.meta.url': url },
    banner: {
      js: `import { createRequire as __require_from } from 'node:module'; const require = __require_from(${url});`,
    },

    plugins: [ownSdk],
  });
  return { code: outputFiles[0].text, files: Object.keys(metafile.inputs).map((name) => resolve(dirname(path), name)) };
}

export function explainBuild(error: BuildFailure): never {
  const [first] = error.errors ?? [];
  if (!first?.location) throw first ? new SluiceError(first.text) : error;
  const { file, line, column } = first.location;
  throw new SluiceError(`${describePlace({ file, line, column: column + 1 })}: ${first.text}`);
}
