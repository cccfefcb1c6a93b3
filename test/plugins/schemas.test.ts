import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DISPLAY_SCHEMA } from '../../framework/renderer/display-schema.js';
import { execute, folderWith, ROOT, sluice } from '../support/command.js';
import { projectWith } from '../support/installed.js';

// Runs every example with a report, on the example log and on an empty one, and prints what breaks its schema.
const program = `
import { createRequire } from 'node:module';
import { createHost } from 'sluice-pm';
const { Ajv } = createRequire(${JSON.stringify(join(ROOT, 'package.json'))})('ajv');
const host = await createHost({ configured: false, jobs: 1, onMessage() {} });
const [faults, checked, validators] = [new Set(), new Set(), new Map()];
const validDisplay = new Ajv({ strict: false, strictNumbers: false }).compile(${JSON.stringify(DISPLAY_SCHEMA)});
const ajv = new Ajv({ strict: false });
host.hooks.afterStep.tap('schemas', ({ plugin }, { outputs = {} }) => {
  for (const [port, object] of Object.entries(outputs)) {
    const key = plugin.id + '.' + port;
    if (!validators.has(key)) validators.set(key, plugin.kind === 'view' ? validDisplay : ajv.compile(host.describe(plugin.id).outputSchemas[port]));
    const validate = validators.get(key);
    checked.add(key);
    if (!validate(plugin.kind === 'view' ? object : JSON.parse(JSON.stringify(object)))) faults.add(key + ': ' + ajv.errorsText(validate.errors));
  }
});
for (const chain of new Set(host.list().flatMap(({ examples = [] }) => examples))) {
  await host.chain(chain.replace(/\\| *write [^|]*$/, '') + ' | write report.html').catch(() => host.chain(chain));
  await host.chain(chain.replace('read example.xes', 'read empty.xes')).catch(() => {});
}
console.log(JSON.stringify({ faults: [...faults], checked: checked.size }));`;

test('every output keeps its schema, and every built-in display that of displays', async () => {
  const examples = ['example.spec', 'example.apn'].map((name) => [
    name,
    readFileSync(join(ROOT, 'docs/examples', name)),
  ]);
  const project = projectWith({ 'check.mjs': program, 'empty.xes': '<log/>', ...Object.fromEntries(examples) });
  const { json, stderr } = await execute(process.execPath, ['check.mjs'], project);
  expect([stderr, json?.faults]).toEqual(['', []]);
  expect(json.checked).toBeGreaterThan(200);
}, 600_000);

test('describe --json gives the schema of a built-in output, and the one that an outside type states', async () => {
  const source = `import { Analyser } from 'sluice-pm/sdk';
export class Score { static typeId = 'test.Score'; static jsonSchema = { type: 'object', required: ['score'] }; score = 1; }
@Analyser({ id: 'score', summary: 'Scores.', outputs: { score: Score } })
export class Scorer { run() { return { score: new Score() }; } }`;
  const describe = async (id) =>
    (await sluice(['describe', id, '--json', '--plugin', 'score.ts'], folderWith({ 'score.ts': source }))).json
      .outputSchemas;
  expect(await describe('score')).toEqual({ score: { type: 'object', required: ['score'] } });
  expect((await describe('log-summary')).summary.properties.cases).toEqual({ type: 'number' });
});

test('no built-in type has a schema that allows anything', () => {
  const schemas = Object.entries(JSON.parse(readFileSync(join(ROOT, 'output-schemas.json'), 'utf8')));
  expect(schemas.filter(([, schema]) => Object.keys(schema).length === 0)).toEqual([]);
});
