import { Redis, type RedisOptions } from 'ioredis';
import { isSluiceError, messageOf, SluiceError, UsageError } from '../../../sdk/plugin/errors.js';

const RECONNECT_AND_RESEND = 2;
const CONNECT_MS = 3000;
/** How long a client waits for Redis, or for any worker, to come back. */
export const OUTAGE_MS = 60_000;

const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/\bREADONLY\b/, 'is a read-only replica.\nName the primary server, or an address that follows it after a failover.'],
  [
    /\b(CLUSTERDOWN|CROSSSLOT|MOVED \d+)\b/,
    'is a Redis Cluster, which Sluice does not support.\nUse a single server, with or without replicas.',
  ],
  [
    /\bOOM\b/,
    'is full: Redis has reached its maxmemory.\nRaise that, or wait: objects expire an hour after their last use.',
  ],
  [/\bMISCONF\b/, 'refuses writes, because Redis cannot save to its disk.\nFree some space there.'],
  [
    /\bNOPERM\b|can't (run|access|publish)|ACL failure/,
    'denies this user a right that Sluice needs.\nGrant them in Redis: ACL SETUSER NAME ~sluice:* &sluice:* +@all -@admin',
  ],
];

/** A Redis server. Only `name` may be shown, since the rest holds the password. */
export class QueueAddress {
  readonly name: string;
  /** Called when the server turns out to have become a replica, before the connection is made again. */
  onReadOnly?: (error: Error) => void;
  readonly #options: RedisOptions;

  constructor(text: string) {
    const url = URL.canParse(text) ? new URL(text) : undefined;
    if (
      !url?.hostname ||
      !/^rediss?:$/.test(url.protocol) ||
      !/^\/?\d*$/.test(url.pathname) ||
      url.search ||
      url.hash
    ) {
      throw new UsageError(
        'The queue must be redis://[USER:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS.\nPut a password with special characters in SLUICE_QUEUE_PASSWORD.',
      );
    }
    const host = url.hostname.replace(/^\[|\]$/g, '');
    this.name = `${url.protocol}//${url.host}${url.pathname}`;
    this.#options = {
      ...{ host, port: Number(url.port || 6379), db: Number(url.pathname.slice(1)) },
      username: decoded(url.username) || undefined,
      password: decoded(url.password) || process.env.SLUICE_QUEUE_PASSWORD,
      tls: url.protocol === 'rediss:' ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined,
    };
  }

  /** Fails at once if Redis cannot be reached. Later it reconnects for ever, and commands wait meanwhile. */
  async connect(): Promise<Redis> {
    let wasReady = false;
    const redis = new Redis({
      ...this.#options,
      ...{ lazyConnect: true, connectTimeout: CONNECT_MS, maxRetriesPerRequest: null, keepAlive: 10_000 },
      // After a failover the old server is a replica, and the same name leads to the new one.
      reconnectOnError: (error) => {
        if (!wasReady || !error.message.includes('READONLY')) return false;
        this.onReadOnly?.(error);
        return RECONNECT_AND_RESEND;
      },
      retryStrategy: (attempt) => (wasReady ? Math.min(attempt * 250, 1000) : null),
    });
    try {
      await new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error('it does not answer')), CONNECT_MS).unref();
        redis.on('error', reject);
        redis
          .connect()
          .then(() => redis.ping())
          .then(resolve, reject);
      });
    } catch (error) {
      redis.disconnect();
      const refusal = this.explain(error);
      if (refusal !== error) throw refusal;
      const problem = messageOf(error) === 'AggregateError' ? 'the connection was refused' : messageOf(error);
      const cure = /AUTH|WRONGPASS/.test(problem)
        ? 'Give the password in the URL, or in SLUICE_QUEUE_PASSWORD.'
        : 'Check that Redis runs there, and whether it needs rediss://.';
      // No cause is kept, since Redis's error holds the password among its arguments.
      throw new SluiceError(`The queue at ${this.name} cannot be reached: ${problem}\n${cure}`);
    }
    await this.checkServer(redis).catch((error: unknown) => {
      redis.disconnect();
      throw this.explain(error);
    });
    wasReady = true;
    return redis;
  }

  /** Puts one of Redis's refusals in the user's terms. Any other error stays as it is. */
  explain(error: unknown): unknown {
    const message = messageOf(error);
    const refusal = isSluiceError(error) ? undefined : REFUSALS.find(([pattern]) => pattern.test(message));
    return refusal ? new SluiceError(`The queue at ${this.name} ${refusal[1]}`) : error;
  }

  /** Tries what the queue will need, so that a server that cannot serve it is refused at once. */
  private async checkServer(redis: Redis): Promise<void> {
    const info = await redis.info();
    if (/^cluster_enabled:1/m.test(info)) throw new Error('CLUSTERDOWN');
    if (/^role:slave/m.test(info)) throw new Error('READONLY');
    await redis.eval("return redis.call('set', KEYS[1], '', 'PX', 1000)", 1, 'sluice:probe');
    await redis.publish('sluice:news', '');
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
