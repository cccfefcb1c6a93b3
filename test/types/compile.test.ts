import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { execute, ROOT } from '../support/command.js';
import { projectWith } from '../support/installed.js';
import { blocksOf, PAGES } from '../support/manual.js';

test("the compiler accepts the manual's code, and rejects each plugin or call that disagrees with an annotation", async () => {
  const blocks = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'ts');
  const compilerOptions = {
    ...{ strict: true, noEmit: true, experimentalDecorators: true, skipLibCheck: true },
    ...{ target: 'ES2023', module: 'NodeNext', types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
  };
  const folder = projectWith({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    ...Object.fromEntries(blocks.map(({ text }, index) => [`block-${index}.ts`, text])),
  });
  for (const source of ['test/fixtures/types', 'docs/examples/plugins', 'docs/examples/sluice-audit/src']) {
    cpSync(join(ROOT, source), folder, { recursive: true });
  }
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(await execute(process.execPath, [compiler], folder)).toEqual({ status: 0, stdout: '', stderr: '' });
});
