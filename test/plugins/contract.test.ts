import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, ROOT } from '../support/command.js';
import { projectWith } from '../support/installed.js';

// In a process of its own, since Jest's sandbox makes the plugins several times slower.
const program = `
import { checkExamples } from 'sluice-pm/testing';
const [checked, faults] = [new Set(), []];
for (const id of process.argv.slice(2)) {
  const results = await checkExamples(id).catch((error) => void faults.push(id + ': ' + error.message));
  for (const result of results ?? []) for (const each of result.checked) checked.add(each);
}
console.log(JSON.stringify({ checked: [...checked], faults }));`;

test('every built-in plugin keeps the contract, on its own examples or on those of another', async () => {
  const { plugins } = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));
  const ids = plugins.filter(({ examples }) => examples?.length).map(({ id }) => id);
  const { json } = await execute(process.execPath, ['check.mjs', ...ids], projectWith({ 'check.mjs': program }));
  expect(json.faults).toEqual([]);
  const steps = plugins.filter(({ kind }) => kind !== 'service' && kind !== 'hook').map(({ id }) => id);
  expect(steps.filter((id) => !json.checked.includes(id))).toEqual([]);
}, 600_000);
