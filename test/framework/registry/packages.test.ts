import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, ROOT, sluice, xesOf } from '../../support/command.js';
import { bash, EXAMPLE } from '../../support/installed.js';

// Every package here is local, so npm has no reason to ask a registry.
const env = { npm_config_offline: 'true', npm_config_update_notifier: 'false' };
const run = (folder, ...args) => sluice(args, folder, { env });
const LOG = xesOf(['ab', 'ac']);

/** The files of a package whose plugin `id` gives `value`. */
function packageFiles(
  folder,
  { name = folder, id = name, version = '1.0.0', value = '1', head = '', sdk = '*', ...more } = {},
) {
  return {
    [`${folder}/package.json`]: JSON.stringify({
      name,
      version,
      type: 'module',
      sluice: { sdk, sources: ['plugin.ts'] },
      ...more,
    }),
    [`${folder}/plugin.ts`]: `import { Analyser, Table } from 'sluice-pm/sdk'; ${head}
      @Analyser({ id: '${id}', summary: 'x', outputs: { table: Table } })
      export class Plugin { run() { return { table: new Table([{ value: ${value} }]) }; } }`,
  };
}
const resultOf = async (folder, id, ...flags) => (await run(folder, 'run', id, '--json', ...flags)).json.table[0].value;

test('the example package packs, installs in a clean folder, runs on a worker, audits and uninstalls', async () => {
  const source = folderWith();
  cpSync(join(ROOT, 'docs/examples/sluice-audit'), source, { recursive: true });
  expect((await bash('npm pack', source, env)).status).toBe(0);
  const folder = folderWith({ 'example.xes': EXAMPLE });
  expect((await run(folder, 'plugins', 'install', join(source, 'sluice-audit-1.0.0.tgz'))).stdout).toContain(
    'Installed sluice-audit 1.0.0',
  );
  rmSync(source, { recursive: true });

  const check = (pair) => run(folder, 'run', `read example.xes | four-eyes "${pair}"`, '--assert', '--timeout', '60');
  expect([(await check('Pick goods,Ship goods')).status, (await check('Pick goods,Check credit')).status]).toEqual([
    3, 0,
  ]);
  expect((await run(folder, 'run', 'read example.xes | duties')).stdout).toContain('Several duties in one case');
  const trail = readFileSync(join(folder, 'audit.jsonl'), 'utf8').trim().split('\n');
  expect(trail.slice(0, 3).map((line) => JSON.parse(line).plugin)).toEqual(['xes-importer', 'duties', 'four-eyes']);
  expect((await run(folder, 'plan', 'EventLog', 'audit.Duties')).stdout).toContain('duties');

  await run(folder, 'plugins', 'uninstall', 'sluice-audit');
  expect((await run(folder, 'describe', 'four-eyes')).status).toBe(2);
});

test('two packages use different versions of one dependency', async () => {
  const library = (version) => ({
    [`lib${version}/package.json`]: JSON.stringify({
      name: 'shared-lib',
      main: 'index.js',
      version: `${version}.0.0`,
      type: 'module',
    }),
    [`lib${version}/index.js`]: `export default ${version};`,
  });
  const folder = folderWith({ ...library(1), ...library(2) });
  for (const version of [1, 2]) {
    const dependencies = { 'shared-lib': `file:${join(folder, `lib${version}`)}` };
    const source = folderWith(
      packageFiles(`user${version}`, { head: "import value from 'shared-lib';", value: 'value', dependencies }),
    );
    expect((await run(folder, 'plugins', 'install', join(source, `user${version}`))).stderr).toBe('');
  }
  expect([await resultOf(folder, 'user1'), await resultOf(folder, 'user2')]).toEqual([1, 2]);
});

test('a package with its own copy of the SDK works with the built-in plugins, on any executor', async () => {
  const miner = readFileSync(join(ROOT, 'docs/examples/plugins/my-miner.ts'), 'utf8');
  const plugin = miner.replace(
    'const paths',
    "if (!(log instanceof EventLog)) throw new Error('a foreign log');\nconst paths",
  );
  const folder = folderWith({ 'log.xes': LOG, ...packageFiles('own'), 'own/plugin.ts': plugin });
  const copy = join(folder, 'own/node_modules/sluice-pm');
  for (const part of ['package.json', 'dist']) cpSync(join(ROOT, part), join(copy, part), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  await run(folder, 'plugins', 'link', 'own');
  for (const flags of [[], ['--timeout', '60', '--cache', 'cache']]) {
    const { json } = await run(folder, 'run', 'read log.xes | my-miner top=1 | align', '--json', ...flags);
    expect(json.alignments.summary).toMatchObject({ cases: 2, fitting: 1 });
  }
});

test('a new build of a linked package takes effect, also with a cache, and unlinking leaves its folder', async () => {
  const folder = folderWith(packageFiles('live'));
  await run(folder, 'plugins', 'link', 'live');
  expect(await resultOf(folder, 'live', '--cache', 'cache')).toBe(1);
  writeFileSync(join(folder, 'live/plugin.ts'), packageFiles('live', { value: '2' })['live/plugin.ts']);
  await run(folder, 'plugins', 'build', 'live');
  expect(await resultOf(folder, 'live', '--cache', 'cache')).toBe(2);
  await run(folder, 'plugins', 'uninstall', 'live');
  expect(readdirSync(join(folder, 'live'))).toContain('plugin.ts');
});

test.each([
  [{ sdk: '^99' }, /needs the SDK \^99/],
  [{ head: "throw new Error('no licence key');" }, /no licence key/],
  [{ sluice: undefined }, /no plugin package/],
])('a package with %j is refused, and leaves nothing behind', async (fault, message) => {
  const folder = folderWith(packageFiles('bad', fault));
  const { status, stderr } = await run(folder, 'plugins', 'install', './bad');
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(readdirSync(join(folder, '.sluice-home/packages'))).toEqual([]);
});

test('a clash, a wrong SDK range, a damaged registry and a module that throws are reported; the rest work', async () => {
  const names = ['good', 'rival', 'future', 'damaged', 'throwing', 'gone'];
  const files = names.map((name) => packageFiles(name, name === 'rival' ? { id: 'good', value: '2' } : {}));
  const folder = folderWith(Object.assign({}, ...files));
  for (const name of names) await run(folder, 'plugins', 'link', name);
  writeFileSync(join(folder, 'future/package.json'), packageFiles('future', { sdk: '^99' })['future/package.json']);
  writeFileSync(join(folder, 'damaged/registry.json'), '{ "version": 1, "plugins": [{}] }');
  writeFileSync(join(folder, 'throwing/dist/plugin.mjs'), "throw new Error('no licence key');");
  rmSync(join(folder, 'gone'), { recursive: true });
  const { json, stderr } = await run(folder, 'run', 'good', '--json');
  expect(json.table).toEqual([{ value: 1 }]);
  expect(stderr).toMatch(/"good" of rival is set aside.*future is set aside.*damaged is set aside.*gone is set aside/s);
  expect((await run(folder, 'run', 'throwing')).stderr).toContain('throwing could not be loaded: no licence key');
});

test('a pin picks among the installed versions, and says when none fits', async () => {
  const versions = [1, 2].map((major) =>
    packageFiles(`v${major}`, { name: 'pinned', version: `${major}.0.0`, value: major }),
  );
  const folder = folderWith(Object.assign({}, ...versions));
  for (const major of [1, 2]) await run(folder, 'plugins', 'install', `./v${major}`);
  const pin = (range) =>
    writeFileSync(join(folder, 'sluice.config.yaml'), `version: 1\npackages:\n  pinned: ${range}\n`);
  expect(await resultOf(folder, 'pinned')).toBe(2);
  pin('^1.0.0');
  expect(await resultOf(folder, 'pinned')).toBe(1);
  expect((await run(folder, 'plugins', 'list', '--json')).json.map(({ used }) => used)).toEqual([true, false]);
  pin('3.0.0');
  expect((await run(folder, 'run', 'pinned')).stderr).toMatch(/line 3 asks for 3\.0\.0; installed: 1\.0\.0, 2\.0\.0/);
});

test('a package replaces a service, and its failing view costs no result', async () => {
  const plugin = `import { EventLog, GraphLayout, Service, View } from 'sluice-pm/sdk';
    @Service({ id: 'plain-layout', summary: 'x', provides: GraphLayout }) export class Plain { async toSvg() { return '<svg viewBox="0 0 9 9">house style</svg>'; } }
    @View({ id: 'bad-view', summary: 'x', inputs: { log: EventLog } }) export class Bad { run() { throw new Error('no pixels'); } }`;
  const folder = folderWith({ 'log.xes': LOG, ...packageFiles('style'), 'style/plugin.ts': plugin });
  await run(folder, 'plugins', 'link', 'style');
  const { status, stderr } = await run(folder, 'run', 'read log.xes | write out.html');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/view of style is set aside.*no pixels/)]);
  expect(readFileSync(join(folder, 'out.html'), 'utf8')).toContain('house style');
});

test("the institution's configuration and the project's both hold, also in a folder below", async () => {
  const folder = folderWith({
    'site.yaml': 'version: 1\ndeny: [pnml-*]\ndefaults: { filter-variants: { top: 2 } }',
    'sluice.config.json':
      '{ "version": 1, "allow": ["*-importer", "*-exporter", "filter-*"], "defaults": { "filter-variants": { "top": 1 } } }',
    'below/log.xes': LOG,
    'below/net.pnml': '<pnml/>',
  });
  const chain = (text) =>
    sluice(['run', text, '--json'], join(folder, 'below'), { env: { SLUICE_CONFIG: join(folder, 'site.yaml') } });
  expect((await chain('read log.xes | filter-variants')).json.log.cases).toBe(1);
  expect(await chain('read net.pnml')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/site\.yaml, line 2 denies it/),
  });
  expect(await chain('read log.xes | variants')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/"variants" is not allowed/),
  });
});

test.each([
  ['version: 1\ndefaults:\n  inductive-miner:\n    noise: 3', 2, /line 4: noise must be a number from 0 to 1/],
  ['version: 1\ndenny: []', 2, /line 2.*Did you mean "deny"/],
  ['version: 1\ndeny: [aling]', 0, /line 2.*Did you mean "align"/],
])('a mistake in the configuration %j gets its line', async (text, status, message) => {
  expect(await run(folderWith({ 'sluice.config.yaml': text }), 'list')).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
});

test('an allowed plugin may call the helpers of its package, unless they are denied', async () => {
  const folder = folderWith({ 'log.xes': LOG });
  const statusWith = async (lists, step) => {
    writeFileSync(
      join(folder, 'sluice.config.yaml'),
      `version: 1\nallow: [xes-importer, inductive-miner, align]\n${lists}`,
    );
    return (await run(folder, 'run', `read log.xes | inductive-miner | ${step} method=equation`)).status;
  };
  expect([
    await statusWith('', 'align'),
    await statusWith('', 'align-part'),
    await statusWith('deny: [align-part]', 'align'),
  ]).toEqual([0, 2, 2]);
});

test("installing a folder runs none of its scripts, whatever npm's own settings are", async () => {
  const scripts = Object.fromEntries(['prepare', 'prepack', 'install'].map((name) => [name, 'exit 1']));
  const folder = folderWith(packageFiles('quiet', { scripts }));
  const settings = { npm_config_color: 'always', npm_config_loglevel: 'silent', npm_config_global: 'true' };
  const installed = await sluice(['plugins', 'install', './quiet'], folder, { env: { ...env, ...settings } });
  expect(installed).toMatchObject({ status: 0, stderr: '' });
  expect((await run(folder, 'run', 'quiet')).status).toBe(0);
});

test("a built package's fault names the line of its source", async () => {
  const folder = folderWith(
    packageFiles('faulty', { value: 'fail()', head: '\n\nconst fail = () => JSON.parse("{");' }),
  );
  await run(folder, 'plugins', 'link', 'faulty');
  expect((await run(folder, 'run', 'faulty')).stderr).toMatch(/faulty.plugin\.ts:3\)/);
});
