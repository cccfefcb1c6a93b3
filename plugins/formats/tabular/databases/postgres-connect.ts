// Tries an address's servers in turn, as psql does.
import pg from 'pg';
import { InputError } from 'sluice-pm/sdk';
import { type Address, malformedAddress, parseAddress } from './postgres-address.js';

/** The server is starting, stopping or a standby that takes no queries, and so the next one is tried. */
const CANNOT_CONNECT_NOW = '57P03';
const KIND_OF_SERVER = `SELECT pg_is_in_recovery() AS standby, current_setting('transaction_read_only') = 'on' AS "readOnly"`;

/** The address of a client's database, without the user and the password. */
export const placeOf = ({ host, port, database = '' }: pg.Client): string => `postgres://${host}:${port}/${database}`;

/** A connection to the first server that answers, and is of the kind asked for. `onClient` hears of each attempt. */
export async function connect(given: string, onClient: (client: pg.Client) => void): Promise<pg.Client> {
  const address = parseAddress(given);
  const failures = new Map<string, string>();
  for (const kind of address.kind === 'prefer-standby' ? ['standby', 'any'] : [address.kind]) {
    for (const server of address.servers) {
      const { client, error } = await reach(server, address.connectMillis, onClient);
      if (!error && (await isOfKind(client, kind))) return client;
      if (!error) await client.end();
      const refusal = error && refusalOf(error);
      if (refusal) throw new InputError({ file: placeOf(client) }, ...refusal);
      failures.set(placeOf(client), error ? reasonOf(error) : `it is not ${kind}`);
    }
  }
  throw new InputError(
    { file: [...failures.keys()].join(', ') },
    `no connection could be made (${[...failures.values()].join('; ')}).`,
    /ssl|tls|certificate/i.test([...failures.values()].join())
      ? 'Check sslmode= and sslrootcert= in the address.'
      : 'Check the address, and that the server is running.',
  );
}

/** Tries each way to one server. Of several faults, it gives the first that the server itself reported, or else the last. */
async function reach(
  { connectionString, ways }: Address['servers'][number],
  connectionTimeoutMillis: number,
  onClient: (client: pg.Client) => void,
): Promise<{ client: pg.Client; error?: Error }> {
  const failed: { client: pg.Client; error: Error }[] = [];
  for (const ssl of ways) {
    const client = clientFor({ connectionString, connectionTimeoutMillis, ssl });
    onClient(client);
    try {
      await client.connect();
      return { client };
    } catch (caught) {
      const error = caught as Error;
      client.connection.stream.destroy();
      failed.push({ client, error });
      // A server that does not answer at all will not do so in another way.
      if (/^(connect|getaddrinfo) |^timeout/.test(error.message)) break;
    }
  }
  return failed.find(({ error }) => refusalOf(error)) ?? failed[failed.length - 1];
}

function clientFor(config: pg.ClientConfig): pg.Client {
  try {
    // The call that is waiting fails as well, but an error that nothing listens to would end the process.
    return new pg.Client({ ...config, keepAlive: true, fallback_application_name: 'sluice' }).on('error', () => {});
  } catch {
    // The library's own message might quote the password.
    throw malformedAddress();
  }
}

async function isOfKind(client: pg.Client, kind: string): Promise<boolean> {
  if (kind === 'any') return true;
  const [{ standby, readOnly }] = (await client.query<{ standby: boolean; readOnly: boolean }>(KIND_OF_SERVER)).rows;
  return kind.startsWith('read') ? readOnly === (kind === 'read-only') : standby === (kind === 'standby');
}

/** What to say if the server answered, and turned the user away. No further host is then tried. */
function refusalOf(error: Error): [problem: string, cure: string] | undefined {
  const { code, severity } = error as Partial<pg.DatabaseError>;
  const cure = 'Give it in the environment variable PGPASSWORD, or in the address.';
  if (/SASL.*password must be/.test(error.message)) return ['the server asks for a password.', cure];
  if (code === '28P01') return [`the server refused the password (${reasonOf(error)}).`, cure];
  if (!severity || code === CANNOT_CONNECT_NOW) return undefined;
  return [
    `no connection could be made (${reasonOf(error)}).`,
    'Check the user, the database and sslmode= in the address.',
  ];
}

export function reasonOf(error: Error): string {
  return (error.message || ((error as NodeJS.ErrnoException).code ?? '')).replace(/\.$/, '');
}
