import { Redis, type RedisOptions } from 'ioredis';
import { messageOf, SluiceError, UsageError } from '../../../sdk/plugin/errors.js';

const CONNECT_MS = 3000;
/** How long a client waits for Redis, or for any worker, to come back. */
export const OUTAGE_MS = 60_000;

/** A Redis server. Only `name` may be shown, since the rest holds the password. */
export class QueueAddress {
  readonly name: string;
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
      retryStrategy: (attempt) => (wasReady ? Math.min(attempt * 100, 1000) : null),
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
      const problem = messageOf(error) === 'AggregateError' ? 'the connection was refused' : messageOf(error);
      const cure = /AUTH|WRONGPASS/.test(problem)
        ? 'Give the password in the URL, or in SLUICE_QUEUE_PASSWORD.'
        : 'Check that Redis runs there, and whether it needs rediss://.';
      // No cause is kept, since Redis's error holds the password among its arguments.
      throw new SluiceError(`The queue at ${this.name} cannot be reached: ${problem}\n${cure}`);
    }
    wasReady = true;
    return redis;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
