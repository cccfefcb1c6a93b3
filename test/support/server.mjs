// A Sluice server of a test's own, on loopback.
import { request } from 'node:http';
import { COMMAND, environmentIn } from './command.js';
import { started } from './redis.mjs';

export const TOKEN = 'a-token-for-tests';
const running = [];
afterAll(() => Promise.all(running.map((server) => server.stop())));

/** `args` start with `serve` or `ui`. */
export async function serverIn(cwd, args, env = { SLUICE_TOKEN: TOKEN }) {
  const options = { cwd, env: { ...environmentIn(cwd), BROWSER: 'true', ...env } };
  const process_ = started(
    process.execPath,
    [COMMAND, ...args, ...(args.includes('--port') ? [] : ['--port', '0'])],
    options,
  );
  running.push(process_);
  await process_.until(/^http:.*\n/m);
  const [address] = process_.stdout.split('\n');
  const { hostname, port } = new URL(address);

  /** The path is sent as it is, with its dots. Gives `{ status, headers, text, json }`. */
  function send(method, path, body, headers = {}) {
    return new Promise((resolve, reject) => {
      const all = Object.entries({ authorization: `Bearer ${TOKEN}`, ...headers }).filter(([, value]) => value);
      const sent = request(
        { hostname, port, method, path, headers: Object.fromEntries(all), agent: false },
        async (response) => {
          const bytes = Buffer.concat(await response.toArray());
          const answer = { status: response.statusCode, headers: response.headers, text: bytes.toString() };
          resolve(
            Object.defineProperties(answer, { json: { get: () => JSON.parse(answer.text) }, bytes: { value: bytes } }),
          );
        },
      );
      sent.on('error', reject).end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
    });
  }
  const run = (chain, headers) => send('POST', '/api/run', { chain }, headers);
  return Object.assign(process_, { address, port, send, run });
}
