import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute, ROOT } from '../support/command.js';
import { projectWith } from '../support/installed.js';

const SNAPSHOT = join(ROOT, 'test/fixtures/interface.json');
/** Defaults that gave wrong results. The changelog names each. */
const CORRECTED = ['working-hours has timezone: string = "UTC"'];
const read = (name) => JSON.parse(readFileSync(join(ROOT, name), 'utf8'));

// Runs every example, and prints the paths in the JSON of each type. Keys that come from the data stand as *.
const program = `
import { createHost } from 'sluice-pm';
const host = await createHost({ configured: false, jobs: 1, onMessage() {} });
const fields = new Set();
const walk = (json, path) => {
  if (json === null || typeof json !== 'object') return fields.add(path);
  const isKeyed = Array.isArray(json) || /\\.(starts|ends|attributes|initial|final|resources|contribution|categories|symbols|witness|tokens)$/.test(path);
  for (const [key, value] of Object.entries(json)) walk(value, path + '.' + (isKeyed || !/^[a-z]\\w*$/.test(key) ? '*' : key));
};
host.hooks.afterStep.tap('fields', ({ plugin }, { outputs = {} }) => {
  for (const [port, object] of plugin.kind === 'view' || plugin.id === 'scene' ? [] : Object.entries(outputs)) {
    const { typeId } = object.constructor;
    walk(JSON.parse(JSON.stringify(object)), typeId === 'Table' ? plugin.id + '.' + port : typeId);
  }
});
for (const chain of new Set(host.list().flatMap(({ examples = [] }) => examples))) await host.chain(chain);
console.log(JSON.stringify([...fields]));`;

function declared() {
  const plugins = read('registry.json').plugins.flatMap(
    ({ id, kind, inputs, outputs, params, extensions = [], format }) => [
      `${id} is ${kind}`,
      ...Object.entries(inputs).map(([port, type]) => `${id} takes ${port}: ${type}`),
      ...Object.entries(outputs).map(([port, type]) => `${id} gives ${port}: ${type}`),
      ...extensions.map((extension) => `${id} handles ${extension} as ${format}`),
      // A bare value goes to the first parameter, and a new required one would break old calls.
      ...Object.keys(params.properties)
        .slice(0, 1)
        .map((name) => `${id} has first ${name}`),
      `${id} requires [${params.required}]`,
      ...Object.entries(params.properties).flatMap(([name, schema]) => [
        `${id} has ${name}: ${schema.type ?? 'any'} = ${JSON.stringify(schema.default)}`,
        ...(schema.enum ?? []).map((value) => `${id} allows ${name}=${value}`),
      ]),
    ],
  );
  const commands = Object.values(read('oclif.manifest.json').commands);
  return [
    ...plugins,
    ...commands.flatMap(({ id, flags }) => Object.keys(flags).map((flag) => `sluice ${id} --${flag}`)),
  ];
}

test('no id, port, parameter, JSON field or flag has gone or changed, and each new one has been accepted', async () => {
  const examples = ['example.spec', 'example.apn'].map((name) => [
    name,
    readFileSync(join(ROOT, 'docs/examples', name)),
  ]);
  const result = await execute(
    process.execPath,
    ['fields.mjs'],
    projectWith({ 'fields.mjs': program, ...Object.fromEntries(examples) }),
  );
  expect(result.stderr).toBe('');
  const now = [...declared(), ...result.json.map((path) => `JSON ${path}`)].sort();
  const promised = JSON.parse(readFileSync(SNAPSHOT, 'utf8'));
  // A parameter that now takes any type still takes the one that it had.
  const widened = (entry) => entry.replace(/^(\S+ has \w+): \w+ = /, '$1: any = ');
  expect(promised.filter((entry) => !now.includes(entry) && !now.includes(widened(entry)))).toEqual(CORRECTED);
  if (process.env.SLUICE_ACCEPT_INTERFACE)
    writeFileSync(SNAPSHOT, `${JSON.stringify([...new Set([...promised, ...now])].sort(), null, 1)}\n`);
  else expect(now.filter((entry) => !promised.includes(entry))).toEqual([]);
}, 300_000);

test('every export of a release is still in the declarations, and in the promise', () => {
  const sections = readFileSync(join(ROOT, 'docs/api-report.md'), 'utf8').split('\n## ');
  const lost = Object.entries(read('test/fixtures/released-exports.json')).flatMap(([entry, names]) => {
    const text = sections.filter((section) => section.split(/,|\n/)[0] === entry).join('\n');
    return names
      .split(' ')
      .flatMap((name) =>
        new RegExp(`^(export \\{|(abstract )?\\w+) ${name}\\b`, 'm').test(text) ? [] : `${name} of ${entry}`,
      );
  });
  expect(lost).toEqual([]);
});
