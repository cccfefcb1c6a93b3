// esbuild makes each file import every chunk that it needs, however indirectly. Node looks each import up on disk, even
// of a module that it has loaded, so imports that change nothing would add a few milliseconds to loading each plugin.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';

const BARE_IMPORT = /^import "(\.{1,2}\/[^"]+)";\n/gm;
const REQUIRE =
  "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);\n";

/** Takes `outputs` of esbuild's metafile. Also gives `require` to the few files whose bundled CommonJS needs it. */
export function trimChunks(outputs) {
  const importsOf = (file) =>
    outputs[file].imports
      .filter(({ kind, external }) => kind === 'import-statement' && !external)
      .map(({ path }) => path);
  const reached = new Map();
  const reachedFrom = (file) => {
    if (!reached.has(file)) reached.set(file, new Set(importsOf(file).flatMap((next) => [next, ...reachedFrom(next)])));
    return reached.get(file);
  };
  for (const file of Object.keys(outputs)) {
    const isImplied = (path) => importsOf(file).some((other) => reachedFrom(other).has(join(dirname(file), path)));
    const code = readFileSync(file, 'utf8').replace(BARE_IMPORT, (line, path) => (isImplied(path) ? '' : line));
    const [shebang] = /^(#!.*\n)?/.exec(code);
    writeFileSync(file, shebang + (/\brequire\b/.test(code) ? REQUIRE : '') + code.slice(shebang.length));
  }
}
