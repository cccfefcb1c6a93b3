import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { folderWith, hostIn, sluice, TRIAL, xesOf } from '../../support/command.js';
import { eventually } from '../../support/redis.mjs';
import { serverIn } from '../../support/server.mjs';

const AUDIT = `import { appendFileSync } from 'node:fs'; import { Hook } from 'sluice-pm/sdk';
const note = (...parts) => appendFileSync('audit.log', JSON.stringify(parts) + '\\n');
@Hook({ id: 'audit', summary: 'x' }) export class Audit { attach(hooks) {
  hooks.beforeStep.tap('audit', ({ plugin, workflow }) => note('step', plugin.id, workflow.request));
  hooks.refused.tap('audit', ({ request }, { plugin }) => note('refused', plugin, request));
} }`;
const LOG = xesOf(['abc', 'acb', 'abc']);

let [folder, server] = ['', undefined];
beforeAll(async () => {
  const config = 'version: 1\nplugins: [audit.ts]\ndeny: [alpha-miner]';
  folder = folderWith({ 'data/log.xes': LOG, 'audit.ts': AUDIT, 'sluice.config.yaml': config });
  server = await serverIn(folder, ['serve', '--root', 'data', '--plugin', TRIAL, '--timeout', '30']);
});
const audited = () =>
  readFileSync(join(folder, 'audit.log'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test('plugins and runs give what the command prints', async () => {
  const local = (...args) => sluice([...args, '--json', '--plugin', TRIAL], join(folder, 'data'));
  expect((await server.send('GET', '/api/plugins')).json).toEqual(
    (await sluice(['list', '--json', '--plugin', TRIAL], folder)).json,
  );
  for (const chain of ['read log.xes | inductive-miner | align', 'tally count={1,2}'])
    expect((await server.run(chain)).json).toEqual((await local('run', chain)).json);
});

test('a file comes back as it was stored, a packed one too, and steps can read and write it', async () => {
  const packed = gzipSync(LOG);
  await server.send('PUT', '/api/files/in/m%C3%A4rz%201.xes.gz', packed);
  expect((await server.send('GET', '/api/files/in/m%C3%A4rz%201.xes.gz')).bytes.equals(packed)).toBe(true);
  await server.run("read 'in/märz 1.xes.gz' | variants | write out.csv");
  expect((await server.send('GET', '/api/files/out.csv')).text).toMatch(/^cases,activities/);
  expect((await server.send('PUT', '/api/files/log.xes?replace=false', 'other')).json.name).toBe('log-2.xes');
});

test('two uploads of one name at once leave two files', async () => {
  const bodies = ['a', 'b', 'c'].map((letter) => letter.repeat(2_000_000));
  const answers = await Promise.all(
    bodies.map((body) => server.send('PUT', '/api/files/same.csv?replace=false', body)),
  );
  expect(answers.map(({ json }) => readFileSync(join(folder, 'data', json.name), 'utf8')[0])).toEqual(['a', 'b', 'c']);
});

test.each([
  ['POST', '/api/run', { chain: 'no-such-step' }, 400],
  ['POST', '/api/run', { chain: 'read missing.xes' }, 422],
  ['POST', '/api/run', { chain: 'read log.xes', plugins: ['x.ts'] }, 400],
  ['POST', '/api/run', 'not JSON', 400],
  ['GET', '/api/run', undefined, 405],
  ['GET', '/api/files/missing.xes', undefined, 404],
  ['GET', '/api/files/%E0', undefined, 400],
  ['GET', '/api/jobs/none', undefined, 404],
])('%s %s with %j is an error with status %d', async (method, path, body, status) => {
  const answer = await server.send(method, path, body);
  expect([answer.status, answer.json]).toEqual([status, { error: expect.any(String) }]);
});

test('a job shows its progress and messages, and ends in its result or is cancelled', async () => {
  const gate = join(folder, 'gate');
  const start = async (count) =>
    (await server.send('POST', '/api/jobs', { chain: `hold gate=${gate} count=${count}` })).json.id;
  const job = async (id) => (await server.send('GET', `/api/jobs/${id}`)).json;
  const held = await start(1);
  await eventually(async () => (await job(held)).progress > 0);
  expect(await job(held)).toMatchObject({ status: 'running', step: 'step 1 (hold)', messages: [{ text: 'held 1' }] });
  await server.send('DELETE', `/api/jobs/${held}`);
  await eventually(async () => (await job(held)).error);
  expect((await job(held)).status).toBe('cancelled');
  const free = await start(0);
  await eventually(async () => (await job(free)).status !== 'running');
  expect(await job(free)).toMatchObject({ status: 'done', result: { tally: { count: 0 } } });
});

test('past 64 waiting runs the next is refused, and there is room again once they are cancelled', async () => {
  const chain = `hold gate=${join(folder, 'gate')} count=1`;
  const jobs = await Promise.all(Array.from({ length: 64 }, () => server.send('POST', '/api/jobs', { chain })));
  expect(await server.run('tally count=1')).toMatchObject({ status: 429, headers: { 'retry-after': '5' } });
  await Promise.all(jobs.map(({ json }) => server.send('DELETE', `/api/jobs/${json.id}`)));
  await eventually(async () => (await server.run('tally count=1')).status === 200);
});

test("hooks and messages carry a request's id and data, and hooks hear of refused steps", async () => {
  await server.send('POST', '/api/run', { chain: 'tally count=13', data: { team: 'x' } }, { 'x-request-id': 'r-1' });
  expect(audited().at(-1)).toEqual(['step', 'tally', { id: 'r-1', data: { team: 'x' } }]);
  await server.until(/\[r-1\] unlucky/);
  expect((await server.run('read log.xes | alpha-miner', { 'x-request-id': 'r-2' })).status).toBe(403);
  expect(audited().at(-1)).toEqual(['refused', 'alpha-miner', { id: 'r-2' }]);
});

test('so do those of createHost', async () => {
  const heard = [];
  const host = await hostIn(folder, { plugins: [TRIAL], onMessage: (message) => heard.push(message.request) });
  host.hooks.beforeStep.tap('test', ({ workflow }) => heard.push(workflow.request));
  const request = { id: 'mine', data: 7 };
  await host.run('tally', { count: 13 }, { request });
  await host.chain('tally count=13', { request });
  expect(heard).toEqual([request, request, request, request]);
});

test('every route of the OpenAPI description is served', async () => {
  const { paths } = (await server.send('GET', '/api/openapi.json')).json;
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(['/api/run', '/api/plugins', '/api/files/{name}']));
  for (const [path, methods] of Object.entries(paths)) {
    for (const method of Object.keys(methods)) {
      const { status, text } = await server.send(
        method.toUpperCase(),
        path.replace('{name}', 'x'),
        method === 'post' ? {} : undefined,
      );
      expect([path, status === 405 || status >= 500 || text.includes('no such route')]).toEqual([path, false]);
    }
  }
});

describe('a hook that the configuration requires', () => {
  const run = (files) => {
    const place = folderWith({
      'log.xes': LOG,
      'org.yaml': 'version: 1\nplugins: [audit.ts]\nrequire: [audit]',
      ...files,
    });
    return sluice(['run', 'read log.xes'], place, { env: { SLUICE_CONFIG: 'org.yaml' } }).then((result) => ({
      ...result,
      place,
    }));
  };

  test('cannot be denied by a project', async () => {
    const { stderr, place } = await run({ 'audit.ts': AUDIT, 'sluice.config.yaml': 'version: 1\ndeny: [audit]' });
    expect([stderr, existsSync(join(place, 'audit.log'))]).toEqual([
      expect.stringContaining('cannot deny "audit"'),
      true,
    ]);
  });

  test.each([
    [{}],
    [{ 'audit.ts': AUDIT.replace('attach(hooks) {', 'attach(hooks) { throw new Error("no database");') }],
  ])('stops every run when it is missing or fails', async (files) => {
    const { status, stdout, stderr } = await run(files);
    expect([status > 0, stdout, stderr]).toEqual([true, '', expect.stringContaining('nothing runs without "audit"')]);
  });
});
