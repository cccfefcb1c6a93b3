import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { UsageError } from '../../../sdk/plugin/errors.js';
import { PLUGIN_ID } from '../../registry/declaration.js';
import { ROOT, sluiceVersion } from '../../registry/installation.js';
import { ENTRY_POINT } from '../../registry/packages/entry-point.js';
import { lendSdk } from '../../registry/packages/lend-sdk.js';
import { FILE_STEPS, type Registry } from '../../registry/registry.js';
import { createFiles } from './create-files.js';
import type { ScaffoldKind } from './kinds.js';

/** Writes a working plugin of a kind, from the example in docs/examples/plugins, and tells what to do next. */
export async function scaffold(
  registry: Registry,
  kind: ScaffoldKind,
  id: string,
  { asPackage, inPython }: { asPackage: boolean; inPython: boolean },
): Promise<string> {
  if (!PLUGIN_ID.test(id)) throw new UsageError(`"${id}" is no id. Use lower-case words joined by hyphens: my-${kind}`);
  if ((registry.all.has(id) && !registry.get(id).yields) || FILE_STEPS.includes(id))
    throw new UsageError(`There is a plugin "${id}" already. Choose another id.`);
  const className = id.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
  const [stem, extension] = inPython ? [id.replaceAll('-', '_'), '.py'] : [id, '.ts'];
  const example = new URL(`docs/examples/plugins/my-${kind}${extension}`, ROOT);
  const source = readFileSync(fileURLToPath(example), 'utf8')
    .replaceAll(`my_${kind}`, stem)
    .replaceAll(`my-${kind}`, id)
    .replace(/\bclass My\w+/, `class ${className}Plugin`);
  const chain = /examples(?:: |=)\[['"](.*)['"]\]/.exec(source)?.[1];
  const path = `${asPackage ? 'src/' : ''}${stem}${extension}`;
  const files = { [path]: source, [`${id}.test.mjs`]: testOf(id, path) };
  if (!asPackage) {
    await createFiles(files);
    const link = lendSdk(process.cwd())
      ? '\nnode_modules/sluice-pm links to Sluice, for the test and for your editor.'
      : '';
    const tryIt = `sluice example && sluice run "${chain}" --plugin ${path}`;
    return `Wrote ${path} and its test.${link}\nTry it:  ${tryIt}\nTest it: node --test ${id}.test.mjs`;
  }
  const all = { ...files, ...packageFiles(id, path) };
  await createFiles(Object.fromEntries(Object.entries(all).map(([name, content]) => [`${id}/${name}`, content])));
  lendSdk(`${process.cwd()}/${id}`);
  return `Wrote the package ${id}. In its folder:\nTest it:  npm test\nCheck it: npm install && npm run build && npx -p typescript tsc\nUse it:   sluice plugins link\nShare it: npm pack`;
}

function testOf(id: string, path: string): string {
  return `import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { checkExamples } from 'sluice-pm/testing';

const plugins = [fileURLToPath(new URL('${path}', import.meta.url))];

// Runs each of its examples, and fails if it breaks a promise that the host relies on.
test('${id} keeps the contract of a plugin', () => checkExamples('${id}', { plugins }));
`;
}

function packageFiles(id: string, path: string): Record<string, string> {
  const sdk = `^${sluiceVersion()}`;
  const json = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
  const compilerOptions = {
    ...{ strict: true, target: 'ES2023', module: 'NodeNext', types: ['node'] },
    ...{ experimentalDecorators: true, skipLibCheck: true, noEmit: true },
  };
  return {
    'package.json': json({
      ...{ name: id, version: '0.1.0', type: 'module', keywords: ['sluice-plugin'] },
      files: ['dist', 'registry.json'],
      exports: { types: `./${ENTRY_POINT}.d.mts`, default: `./${ENTRY_POINT}.mjs` },
      sluice: { sdk, sources: [path] },
      // npm install removes the link to Sluice, and building makes it again.
      scripts: {
        build: 'sluice plugins build',
        prepack: 'sluice plugins build',
        pretest: 'sluice plugins build',
        test: 'node --test',
      },
      devDependencies: { '@types/node': '>=20' },
      peerDependencies: { 'sluice-pm': sdk },
      peerDependenciesMeta: { 'sluice-pm': { optional: true } },
    }),
    'tsconfig.json': json({ compilerOptions, include: ['src'] }),
    '.gitignore': 'node_modules/\ndist/\nregistry.json\n*.tgz\n',
  };
}
