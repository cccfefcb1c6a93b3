import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execute, folderWith, ROOT } from '../support/command.js';

const COPIED = ['package.json', 'tsconfig.json', '.scripts/check-imports.mjs', '.scripts/families.mjs'];

/** Runs the check of imports on a project that has only these sources. */
function check(sources: Record<string, string>) {
  const folder = folderWith();
  const copies = COPIED.map((name) => [name, readFileSync(join(ROOT, name), 'utf8')]);
  for (const [name, text] of [
    ...copies,
    ...Object.entries({ 'sdk/index.ts': '', 'framework/index.ts': '', ...sources }),
  ]) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return execute(process.execPath, ['.scripts/check-imports.mjs'], folder);
}

test('a topic may import from an earlier one', async () => {
  const result = await check({
    'plugins/logs/filters/index.ts': '',
    'plugins/conformance/alignments/index.ts': "import 'sluice-pm/plugins/filters';",
  });
  expect(result).toMatchObject({ status: 0, stderr: '' });
});

test('a topic may not import from a later one, not even a type', async () => {
  const { status, stderr } = await check({
    'plugins/logs/filters/index.ts': "import type { Alignments } from 'sluice-pm/plugins/alignments';",
    'plugins/conformance/alignments/index.ts': '',
  });
  expect(status).toBe(1);
  expect(stderr).toContain(
    'plugins/logs/filters/index.ts imports sluice-pm/plugins/alignments: logs may not use conformance',
  );
});

test('a new topic must be given a place in the order', async () => {
  const { status, stderr } = await check({ 'plugins/weather/index.ts': '' });
  expect(status).toBe(1);
  expect(stderr).toContain('Give plugins/weather a place in TOPIC_ORDER');
});
