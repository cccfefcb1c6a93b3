import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFromArrays, tableToIPC } from '@uwdata/flechette';
import { execute, ROOT } from '../support/command.js';
import { projectWith } from '../support/installed.js';

// In a process of its own, since Jest's sandbox makes the plugins several times slower.
const program = `
import { checkContract, checkExamples } from 'sluice-pm/testing';
const [checked, faults] = [new Set(), []];
for (const asked of process.argv.slice(2)) {
  const checking = asked.includes(' ') ? checkContract(asked).then((result) => [result]) : checkExamples(asked);
  const results = await checking.catch((error) => void faults.push(asked + ': ' + error.message));
  for (const result of results ?? []) for (const each of result.checked) checked.add(each);
}
console.log(JSON.stringify({ checked: [...checked], faults }));`;

const EVENTS = [
  { case: '1', activity: 'order', time: '2024-03-01T09:00:00Z' },
  { case: '1', activity: 'pay', time: '2024-03-02T09:00:00Z' },
];
/** No example can make these files, since Sluice does not write their formats. */
const FILES = {
  'events.arrow': tableToIPC(tableFromArrays({ case: ['1', '1'], activity: ['order', 'pay'] }), { format: 'file' }),
  'events.json': JSON.stringify(EVENTS),
  'events.jsonl': EVENTS.map((event) => JSON.stringify(event)).join('\n'),
  'events.traces': 'order pay\norder cancel\n',
  'minerful.json': JSON.stringify({ constraints: [{ template: 'Init', parameters: [['order']] }] }),
  'ocel-meta.json': JSON.stringify({
    bundleFormatVersion: '1.0',
    eventTypes: { pay: { file: 'e.csv' } },
    objectTypes: { order: { file: 'o.csv' } },
    relations: { e2o: 'r.csv' },
  }),
};
const BUNDLED = {
  'e.csv': 'ocel_id,ocel_time\n1,2024-03-02T09:00:00Z\n',
  'o.csv': 'ocel_id\n7\n',
  'r.csv': 'ocel_event_id,ocel_object_id\n1,7\n',
};
/** It needs a server, and is checked in postgres.test.ts. */
const CHECKED_ELSEWHERE = ['postgres-importer'];

test('every built-in plugin keeps the contract, on its own examples or on those of another', async () => {
  const { plugins } = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));
  const ids = plugins.filter(({ examples }) => examples?.length).map(({ id }) => id);
  const chains = Object.keys(FILES).map((name) => `read ${name}`);
  const project = projectWith({ 'check.mjs': program, ...FILES, ...BUNDLED });
  const { json } = await execute(process.execPath, ['check.mjs', ...ids, ...chains], project);
  expect(json.faults).toEqual([]);
  const steps = plugins.filter(({ kind }) => kind !== 'service' && kind !== 'hook').map(({ id }) => id);
  expect(steps.filter((id) => !json.checked.includes(id))).toEqual(CHECKED_ELSEWHERE);
}, 600_000);
