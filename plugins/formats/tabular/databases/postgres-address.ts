// An address as psql understands it: with several hosts, and with libpq's meanings of sslmode. The library knows only
// one host, and takes every mode but `disable` for `verify-full`.

import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { counted } from 'sluice-pm/experimental';
import { InputError, UsageError } from 'sluice-pm/sdk';

const PARTS = /^([a-z]+:\/\/)([^/?]*@)?([^/?]*)([^?]*)(?:\?(.*))?$/is;
const HOST_AND_PORT = /^(?:\[(.*)\]|([^:]*))(?::(\d*))?$/;
const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const SERVER_KINDS = ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'];
const CONNECT_SECONDS = 30;

/** The settings that are read here, with the environment variable that stands in for each. */
const VARIABLES = {
  host: 'PGHOST',
  port: 'PGPORT',
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
  connect_timeout: 'PGCONNECT_TIMEOUT',
};
type Setting = (name: keyof typeof VARIABLES) => string | undefined;
type Tls = ConnectionOptions | false;

export interface Address {
  /** In the order in which to try them: an address with one host, and the ways to reach it, with TLS or without. */
  readonly servers: readonly { readonly connectionString: string; readonly ways: readonly Tls[] }[];
  /** As `target_session_attrs` names it. */
  readonly kind: string;
  readonly connectMillis: number;
}

export function parseAddress(address: string): Address {
  const [, scheme, user = '', authority, database, query = ''] = PARTS.exec(address) ?? [];
  if (!scheme) throw malformedAddress();
  const params = new URLSearchParams(query.replaceAll('+', '%2B'));
  const listed = authority.split(',').map((each) => {
    const [all, bracketed, plain, port = ''] = HOST_AND_PORT.exec(each) ?? [];
    if (all === undefined) throw malformedAddress();
    return { host: bracketed ?? decoded(plain), port };
  });
  const inAuthority: Record<string, string> = {
    host: listed.map(({ host }) => host).join(),
    port: listed.map(({ port }) => port).join(),
  };
  const setting: Setting = (name) => params.get(name) || inAuthority[name] || process.env[VARIABLES[name]] || undefined;
  const hosts = (setting('host') ?? '').split(',');
  const ports = (setting('port') ?? '').split(',');
  if (ports.length > 1 && ports.length !== hosts.length)
    throw new UsageError(
      `The address has ${counted(hosts.length, 'host')} and ${counted(ports.length, 'port')}.\nGive one port, or one for each.`,
    );
  const ways = waysOf(sslModeOf(params, setting), setting);
  const servers = hosts.map((host, index) => {
    const own = new URLSearchParams([...params].filter(([name]) => !(name in VARIABLES) && name !== 'ssl'));
    own.set('host', host || 'localhost');
    own.set('port', (ports[index] ?? ports[0]) || '5432');
    // A socket's folder, as a host, never has TLS.
    return {
      connectionString: `${scheme}${user}server${database}?${own}`,
      ways: host.startsWith('/') ? [false as const] : ways,
    };
  });
  return {
    servers,
    kind: oneOf(SERVER_KINDS, 'target_session_attrs', setting('target_session_attrs') ?? 'any'),
    connectMillis: 1000 * Math.max(0, Number(setting('connect_timeout') ?? CONNECT_SECONDS) || 0),
  };
}

/** It never quotes the address, which may hold a password. */
export function malformedAddress(): UsageError {
  return new UsageError(
    'The address is not of the form postgres://USER@HOST:PORT/DATABASE.\nPut a password with special characters in PGPASSWORD.',
  );
}

function decoded(host: string): string {
  try {
    return decodeURIComponent(host);
  } catch {
    throw malformedAddress();
  }
}

function oneOf(known: readonly string[], name: string, value: string): string {
  if (known.includes(value)) return value;
  throw new UsageError(`${name} must be one of ${known.join(', ')}; not "${value}".`);
}

/** An address that asks for TLS without naming a mode never falls back to a connection without it. */
function sslModeOf(params: URLSearchParams, setting: Setting): string {
  const ssl = params.get('ssl') ?? undefined;
  const asksForTls = ['sslrootcert', 'sslcert', 'sslnegotiation'].some((name) => params.has(name)) || ssl !== undefined;
  const implied = ssl === 'no-verify' ? ssl : /^(0|false)$/.test(ssl ?? '') ? 'disable' : 'verify-full';
  const mode = setting('sslmode') ?? (asksForTls ? implied : 'prefer');
  // The library's own name for `require`.
  return mode === 'no-verify' ? 'require' : oneOf(SSL_MODES, 'sslmode', mode);
}

function waysOf(mode: string, setting: Setting): Tls[] {
  if (mode === 'disable') return [false];
  const trustsSystem = setting('sslrootcert') === 'system';
  const ca = trustsSystem ? undefined : contentOf(setting('sslrootcert'), 'root.crt');
  if (mode === 'verify-ca' && !ca)
    throw new UsageError("sslmode=verify-ca needs the authority's certificate.\nName its file with sslrootcert=.");
  const checksName = mode === 'verify-full' || trustsSystem;
  const tls: ConnectionOptions = {
    ca,
    cert: contentOf(setting('sslcert'), 'postgresql.crt'),
    key: contentOf(setting('sslkey'), 'postgresql.key'),
    rejectUnauthorized: checksName || ca !== undefined,
    ...(checksName ? {} : { checkServerIdentity: () => undefined }),
  };
  if (trustsSystem) return [tls];
  return mode === 'allow' ? [false, tls] : mode === 'prefer' ? [tls, false] : [tls];
}

/** The file that is named, or else the one of the `usual` name in libpq's folder, if there is one. */
function contentOf(named: string | undefined, usual: string): string | undefined {
  const path = named ?? usualPath(usual);
  if (path === undefined) return undefined;
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      { file: path },
      `the connection needs it, but it cannot be read (${code}).`,
      'Check the path.',
    );
  }
}

function usualPath(name: string): string | undefined {
  try {
    const { APPDATA } = process.env;
    const folder =
      process.platform === 'win32' && APPDATA ? join(APPDATA, 'postgresql') : join(homedir(), '.postgresql');
    return existsSync(join(folder, name)) ? join(folder, name) : undefined;
  } catch {
    // Some accounts have no home folder.
    return undefined;
  }
}
