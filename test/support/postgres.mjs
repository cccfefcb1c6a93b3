// A throw-away PostgreSQL server on loopback.
import { execFileSync } from 'node:child_process';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import pg from 'pg';
import { freePort, started } from './redis.mjs';

const DEBIAN = '/usr/lib/postgresql';

/** The folder of the server's programs, if it is installed. Debian keeps them off the PATH. */
export const POSTGRES = [
  ...(process.env.PATH ?? '').split(delimiter),
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
].find((folder) => ['initdb', 'postgres', 'psql'].every((program) => existsSync(join(folder, program))));

/** PostgreSQL refuses to run as root. */
function owner() {
  if (process.getuid?.() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  return { uid, gid };
}

/** Gives `{ address, bare, password, sql, stop }`. `bare` is the address without the password. */
export async function startPostgres() {
  const [password, port] = ['open-sesame', await freePort()];
  const folder = mkdtempSync(join(tmpdir(), 'sluice-postgres-'));
  const options = { ...owner(), cwd: folder, env: { ...process.env, LC_ALL: 'C' } };
  if (options.uid) chownSync(folder, options.uid, options.gid);
  writeFileSync(join(folder, 'password'), password);
  const setUp = '-D data -U sluice -E UTF8 --pwfile password --auth scram-sha-256 --no-sync'.split(' ');
  execFileSync(join(POSTGRES, 'initdb'), setUp, { ...options, stdio: 'pipe' });
  const settings = ['listen_addresses=127.0.0.1', `port=${port}`, 'unix_socket_directories=', 'fsync=off'];
  const server = started(join(POSTGRES, 'postgres'), ['-D', 'data', ...settings.map((each) => `--${each}`)], options);
  await server.until(/ready to accept connections/);
  const address = `postgres://sluice:${password}@127.0.0.1:${port}/postgres`;
  return {
    ...{ address, password, bare: address.replace(`:${password}`, '') },
    async sql(text, values) {
      const client = new pg.Client(address);
      await client.connect();
      return client.query(text, values).finally(() => client.end());
    },
    async stop() {
      await server.stop('SIGQUIT');
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
