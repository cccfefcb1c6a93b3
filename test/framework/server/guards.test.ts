import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, sluice, TRIAL, xesOf } from '../../support/command.js';
import { serverIn } from '../../support/server.mjs';

const SECRET = 'case,activity\n1,top-secret\n';
const FLOW =
  'version: 1\nid: flow\ninputs: { log: EventLog }\nsteps: { a: variants }\noutputs: { v: { type: Variants, from: a } }';

let [folder, outside, server] = ['', '', undefined];
beforeAll(async () => {
  folder = folderWith({
    ...{ 'outside/secret.csv': SECRET, 'outside/secret.spec': 'top-secret', 'root/log.xes': xesOf(['ab']) },
    ...{
      'root/flow.yaml': FLOW,
      'root/.env': 'top-secret',
      'root/uses.spec': 'import "../outside/secret.spec"\nAdt Uses\nInterface\n  Sorts uses;\nBody\n',
    },
  });
  outside = join(folder, 'outside');
  symlinkSync(outside, join(folder, 'root/door'));
  symlinkSync(join(outside, 'secret.csv'), join(folder, 'root/link.csv'));
  symlinkSync(join(outside, 'new.csv'), join(folder, 'root/dangling.csv'));
  const flags = [
    '--plugin',
    TRIAL,
    '--plugin',
    'root/flow.yaml',
    '--max-upload',
    '1',
    '--allow-host',
    'mining.example',
    '--allow-host',
    'trial.example:8443',
    '--cache',
    'root/cache',
  ];
  server = await serverIn(folder, ['serve', '--root', 'root', ...flags]);
});
afterEach(() => {
  expect(readdirSync(outside)).toEqual(['secret.csv', 'secret.spec']);
  expect(readFileSync(join(outside, 'secret.csv'), 'utf8')).toBe(SECRET);
});
function expectRefusal({ status, text }) {
  expect(text).toMatch(/outside the server's folder|no request may touch|may not name an address|No plugin reads from/);
  expect(text).not.toContain('top-secret');
  expect(status).toBeGreaterThanOrEqual(400);
}

test('it listens on loopback, and without SLUICE_TOKEN the address has a token that works', async () => {
  const other = await serverIn(folder, ['serve'], { SLUICE_TOKEN: '' });
  const [, token] = /^http:\/\/127\.0\.0\.1:\d+\/#token=([\w-]{32})$/.exec(other.address);
  expect((await other.send('GET', '/api/plugins', undefined, { authorization: `Bearer ${token}` })).status).toBe(200);
  expect((await other.send('GET', '/api/plugins')).status).toBe(401);
});

test.each([
  [{ authorization: '' }, 401],
  [{ authorization: 'Bearer wrong' }, 401],
  [{ host: 'rebound.example' }, 403],
  [{ host: 'localhost.rebound.example' }, 403],
  [{ origin: 'https://other.example' }, 403],
  [{ origin: 'http://127.0.0.1:1' }, 403],
  [{ origin: 'null' }, 403],
  [{ host: 'mining.example', origin: 'https://mining.example' }, 200],
  [{ origin: 'https://mining.example:8443' }, 403],
  [{ origin: 'https://trial.example:8443' }, 200],
  [{ origin: 'https://trial.example' }, 403],
])('a request with %j gets %d', async (headers, status) => {
  for (const path of ['/api/plugins', '/api/workbench/state', '/api/files/log.xes'])
    expect((await server.send('GET', path, undefined, headers)).status).toBe(status);
});

test('the page has a policy that allows only its own script, and a stored page is never served as one', async () => {
  const { headers } = await server.send('GET', '/', undefined, { authorization: '' });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self' blob:;/);
  await server.send('PUT', '/api/files/page.html', '<p>');
  expect((await server.send('GET', '/api/files/page.html')).headers).toMatchObject({
    'content-disposition': 'attachment',
  });
});

test.each([
  '../outside/secret.csv',
  '%2e%2e%2foutside%2fsecret.csv',
  'door/secret.csv',
  'link.csv',
  'dangling.csv',
  'door/a/b.csv',
  '.env',
])('the file %s can be neither fetched nor stored', async (name) => {
  expectRefusal(await server.send('GET', `/api/files/${name}`));
  expectRefusal(await server.send('PUT', `/api/files/${name}`, 'x'));
});

test.each([
  'sluice.config.yaml',
  'a/Sluice.Config.JSON',
  'miner.ts',
  'pyarrow.py',
  'node_modules/a/b.txt',
  'flow.yaml',
  'cache/ab/cd',
  'a.ts.',
])('no request can supply %s', async (name) => expectRefusal(await server.send('PUT', `/api/files/${name}`, 'x')));

test.each([
  'read ../outside/secret.csv',
  'read OUTSIDE/secret.csv',
  'read ~/secret.csv',
  'read link.csv',
  'read door/*.csv',
  'read log.xes link.csv',
  'read log.xes | log-equal other=door/secret.csv',
  'read log.xes | write ../outside/new.csv',
  'read log.xes | write dangling.csv',
  'read log.xes | write flow.yaml format=csv',
  'read log.xes | context-variants by=concat(concept:name) folder=../outside',
  'read uses.spec',
  'read log.xes download=true',
  'peek path=../outside/secret.csv',
  'spread id=read calls=[{"file":"link.csv"}]',
  'table-preview link.csv format=csv',
  'read postgres://127.0.0.1:1/x query=x',
])('the chain %s is refused', async (chain) => expectRefusal(await server.run(chain.replace('OUTSIDE', outside))));

test('standard input and output are out of reach', async () => {
  for (const chain of ['read -', 'read log.xes | write - format=csv'])
    expect((await server.run(chain)).status).toBe(400);
});

test("a loaded workspace's steps stay inside the root", async () => {
  await sluice(['shell'], join(folder, 'root'), {
    stdin: 'read ../outside/secret.csv as log\ndrop log\nsave w.sluice',
  });
  expect((await server.send('POST', '/api/workbench/edit', { op: 'open', file: 'w.sluice' })).status).toBe(200);
  expectRefusal(await server.send('GET', '/api/workbench/picture'));
  writeFileSync(join(folder, 'w.sluice'), readFileSync(join(folder, 'root/w.sluice')));
  expectRefusal(await server.send('POST', '/api/workbench/edit', { op: 'open', file: '../w.sluice' }));
});

test('a body or an upload past its limit is refused, and leaves no file', async () => {
  const large = Buffer.alloc((1 << 20) + 1, ' ');
  expect((await server.send('POST', '/api/run', large)).status).toBe(413);
  for (const headers of [{}, { 'transfer-encoding': 'chunked' }])
    expect((await server.send('PUT', '/api/files/large.csv', large, headers)).status).toBe(413);
  expect(readdirSync(join(folder, 'root')).filter((name) => /large|tmp/.test(name))).toEqual([]);
});

test('behind a proxy, each user has their own workbench and jobs, and nobody comes in without a name', async () => {
  const proxied = await serverIn(folder, ['serve', '--root', 'root', '--user-header', 'X-User']);
  const as = (user, ...request) => proxied.send(request[0], request[1], request[2], { 'x-user': user });
  await as('one', 'POST', '/api/workbench/edit', { op: 'open', file: 'log.xes' });
  const { id } = (await as('one', 'POST', '/api/jobs', { chain: 'read log.xes' })).json;
  expect((await as('two', 'GET', '/api/workbench/state')).json.steps).toEqual([]);
  expect([
    (await as('one', 'GET', `/api/jobs/${id}`)).status,
    (await as('two', 'GET', `/api/jobs/${id}`)).status,
  ]).toEqual([200, 404]);
  expect((await as('', 'GET', '/api/plugins')).status).toBe(401);
});
