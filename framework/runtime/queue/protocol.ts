import type { Redis } from 'ioredis';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import type { Message } from '../../../sdk/plugin/hooks.js';
import { sha256 } from '../../objects/digest.js';
import type { Limits } from '../../registry/config-schema.js';
import { sluiceVersion } from '../../registry/installation.js';
import type { Registry } from '../../registry/registry.js';
import { CodeHashes } from '../provenance/code-hashes.js';
import type { Failure } from '../workers/protocol.js';

export const QUEUE = { name: 'steps', prefix: 'sluice' } as const;
/** How often a step is started, if its worker dies each time. */
export const TRIES = 3;
/** Objects and results vanish this long after their last use. */
export const EXPIRY_SECONDS = 3600;
export const HEARTBEAT_MS = 2000;

export const KEYS = {
  object: (hash: string) => `sluice:object:${hash}`,
  outcome: (job: string) => `sluice:outcome:${job}`,
  cancel: (job: string) => `sluice:cancel:${job}`,
  worker: (id: string) => `sluice:worker:${id}`,
  workers: 'sluice:workers',
  /** A channel for progress, and to wake a client. It may lose messages. */
  news: 'sluice:news',
};

/** The hashes of some data's frames, parts first. */
export type Parcel = readonly string[];

/** A job's data. Its id is its hash, so a step that is asked for twice runs once. */
export interface QueuedStep {
  readonly sluice: string;
  /** Holds a `Request`. */
  readonly request: Parcel;
  /** Holds the client's `Fingerprints`. */
  readonly plugins: Parcel;
}

export interface Request {
  readonly id: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly inputs: Outputs;
  readonly limits: Limits;
}

export type Outcome =
  /** Holds a `Result`. */
  | { readonly kind: 'done'; readonly result: Parcel }
  | { readonly kind: 'failed'; readonly failure: Failure; readonly messages: readonly Message[] }
  /** The step wants a file, so the client must run it. */
  | { readonly kind: 'needs-files' };

/** Its messages travel with it, so that a step that is tried twice warns once. */
export interface Result {
  readonly outputs: Outputs;
  readonly messages: readonly Message[];
}

export interface News {
  readonly job: string;
  /** Without it, the job has an outcome. */
  readonly share?: number;
}

/** By plugin id: its package and version for messages, and the hashes of its code and of its defaults. */
export type Fingerprints = Readonly<
  Record<string, { readonly from: string; readonly code?: string; readonly defaults: string }>
>;

export function fingerprintsOf(registry: Registry): Fingerprints {
  const hashes = new CodeHashes(registry, { portable: true });
  const entries = registry.callable().map((entry) => {
    const from = `${entry.origin.name} ${entry.origin.version}`.trim();
    return [entry.id, { from, code: hashes.of(entry), defaults: sha256(JSON.stringify(entry.params)) }];
  });
  return Object.fromEntries(entries);
}

export function stepOf(request: Parcel, plugins: Parcel): QueuedStep {
  return { sluice: sluiceVersion(), request, plugins };
}

/** How many steps the living workers can run at once. */
export async function countSlots(redis: Redis): Promise<number> {
  const ids = await redis.smembers(KEYS.workers);
  const slots = ids.length > 0 ? await redis.mget(ids.map(KEYS.worker)) : [];
  const dead = ids.filter((_, index) => slots[index] === null);
  if (dead.length > 0) await redis.srem(KEYS.workers, dead);
  return slots.reduce((sum, each) => sum + Number(each), 0);
}
