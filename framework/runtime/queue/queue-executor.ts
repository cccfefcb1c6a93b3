import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import type { Message } from '../../../sdk/plugin/hooks.js';
import { parseJson } from '../../files/json.js';
import { sha256 } from '../../objects/digest.js';
import type { Limits } from '../../registry/config-schema.js';
import type { Loader } from '../../registry/loader.js';
import type { Registry } from '../../registry/registry.js';
import { abortable, type Call, type Callbacks, type Executor } from '../call.js';
import { fromFailure } from '../workers/protocol.js';
import { OUTAGE_MS, QueueAddress } from './connection.js';
import { MissingFrame, Parcels } from './parcels.js';
import {
  countSlots,
  EXPIRY_SECONDS,
  type Fingerprints,
  fingerprintsOf,
  HEARTBEAT_MS,
  KEYS,
  type News,
  type Outcome,
  QUEUE,
  type Request,
  type Result,
  stepOf,
  TRIES,
} from './protocol.js';

/** What the queue needs of its client. */
export interface QueueClient {
  readonly registry: Registry;
  readonly loader: Loader;
  readonly limits: Limits;
  /** Runs the steps that need files. */
  local(id: string): Promise<Executor>;
  tell(message: Message): void;
}

const POLL_MS = 500;
const START_PATIENCE_MS = 2500;
const MAX_SUBMISSIONS = 10;

/** Runs calls on the workers of a queue. It looks for outcomes itself, so a lost message only delays one. */
export class QueueExecutor implements Executor {
  private readonly queue: Queue;
  private readonly parcels: Parcels;
  private readonly plugins: Fingerprints;
  private readonly news = new EventEmitter().setMaxListeners(0);
  /** The jobs whose outcomes each run has taken. They stay in Redis until it ends, in case this process dies. */
  private readonly taken = new Map<number, string[]>();
  /** The calls that wait, with their runs; and the runs that an outage has ended. */
  private readonly waiting = new Map<AbortController, number>();
  private readonly lost = new Map<number, Error>();
  private readonly watchdog = setInterval(() => void this.watch(), HEARTBEAT_MS).unref();
  private lastServed = Date.now();

  private constructor(
    private readonly address: QueueAddress,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly client: QueueClient,
    readonly jobs: number,
  ) {
    this.queue = new Queue(QUEUE.name, { connection: redis, prefix: QUEUE.prefix }).on('error', () => {});
    this.parcels = new Parcels(redis, client.loader);
    this.plugins = fingerprintsOf(client.registry);
    listener.on('message', (_, text) => {
      const { job, share } = Object(parseJson(text)) as News;
      this.news.emit(`${share === undefined ? 'outcome' : 'progress'} ${job}`, share);
    });
  }

  static async connect(url: string, client: QueueClient): Promise<QueueExecutor> {
    const address = new QueueAddress(url);
    const redis = await address.connect();
    try {
      let slots = await countSlots(redis);
      for (const end = Date.now() + START_PATIENCE_MS; slots === 0 && Date.now() < end; )
        slots = await sleep(100).then(() => countSlots(redis));
      if (slots === 0)
        throw new SluiceError(
          `The queue at ${address.name} has no workers.\nStart one: sluice worker --queue ${address.name}`,
        );
      const listener = await address.connect();
      await listener.subscribe(KEYS.news);
      // With a second job waiting for each slot, no worker idles while a result travels.
      return new QueueExecutor(address, redis, listener, client, slots * 2);
    } catch (error) {
      redis.disconnect();
      throw address.explain(error);
    }
  }

  async execute(call: Call, callbacks: Callbacks, signal: AbortSignal): Promise<Outputs> {
    if (this.lost.has(call.run)) throw this.lost.get(call.run);
    const request: Request = { id: call.id, params: call.params, inputs: call.inputs, limits: this.client.limits };
    const job = sha256(JSON.stringify(stepOf(this.parcels.label(request), this.parcels.label(this.plugins))));
    const outage = new AbortController();
    const stop = AbortSignal.any([signal, outage.signal]);
    const onProgress = (share: number): void => callbacks.progress(share);
    if (this.waiting.size === 0) this.lastServed = Date.now();
    this.waiting.set(outage, call.run);
    this.news.on(`progress ${job}`, onProgress);
    try {
      const outputs = await abortable(this.obtain(job, request, callbacks, stop), stop);
      this.taken.set(call.run, [...(this.taken.get(call.run) ?? []), job]);
      return outputs ?? (await (await this.client.local(call.id)).execute(call, callbacks, signal));
    } catch (error) {
      if (signal.aborted) await this.briefly(this.cancel(job));
      throw this.address.explain(error);
    } finally {
      this.waiting.delete(outage);
      this.news.off(`progress ${job}`, onProgress);
    }
  }

  async endRun(run: number): Promise<void> {
    const jobs = this.taken.get(run);
    this.taken.delete(run);
    if (!this.lost.delete(run) && jobs) await this.briefly(this.redis.del(jobs.map(KEYS.outcome)));
  }

  async close(): Promise<void> {
    clearInterval(this.watchdog);
    await this.briefly(this.queue.close());
    for (const connection of [this.redis, this.listener]) connection.disconnect();
  }

  /** The step's outputs, or `undefined` if it must run here. */
  private async obtain(
    job: string,
    request: Request,
    callbacks: Callbacks,
    stop: AbortSignal,
  ): Promise<Outputs | undefined> {
    for (let submissions = 0; submissions <= MAX_SUBMISSIONS; ) {
      stop.throwIfAborted();
      const woken = new AbortController();
      const wake = Promise.race([once(this.news, `outcome ${job}`, woken), sleep(POLL_MS, 0, woken)]).catch(() => {});
      try {
        // In this order, since a worker stores the outcome before it lets go of the job.
        const state = await this.queue.getJobState(job);
        const outcome = parseJson((await this.redis.get(KEYS.outcome(job))) ?? '') as Outcome | undefined;
        if (outcome?.kind === 'needs-files') return undefined;
        const result = outcome?.kind === 'done' ? await this.resultOf(outcome.result) : undefined;
        for (const message of result?.messages ?? (outcome?.kind === 'failed' ? outcome.messages : []))
          callbacks.message(message);
        if (result) return result.outputs;
        if (outcome) await this.redis.del(KEYS.outcome(job));
        if (outcome?.kind === 'failed') throw fromFailure(outcome.failure);
        if (state === 'failed') throw await this.deathOf(job);
        if (state === 'unknown' && ++submissions <= MAX_SUBMISSIONS) await this.submit(job, request, stop);
        await wake;
      } finally {
        woken.abort();
      }
    }
    throw new SluiceError(`The queue at ${this.address.name} keeps losing this step's data. Give Redis more memory.`);
  }

  private resultOf(parcel: readonly string[]): Promise<Result | undefined> {
    return this.parcels
      .receive<Result>(parcel)
      .catch((error: unknown) => (error instanceof MissingFrame ? undefined : Promise.reject(error)));
  }

  private async submit(job: string, request: Request, stop: AbortSignal): Promise<void> {
    const step = stepOf(await this.parcels.send(request), await this.parcels.send(this.plugins));
    await this.redis.del(KEYS.cancel(job));
    stop.throwIfAborted();
    await this.queue.add(request.id, step, {
      jobId: job,
      removeOnComplete: true,
      removeOnFail: { age: EXPIRY_SECONDS },
    });
  }

  private async deathOf(job: string): Promise<SluiceError> {
    const reason = (await this.queue.getJob(job))?.failedReason ?? 'stalled';
    await this.queue.remove(job);
    const refusal = this.address.explain(reason);
    if (refusal instanceof SluiceError) return refusal;
    return new SluiceError(
      reason.includes('stalled')
        ? `Its worker died each of the ${TRIES} times that it was tried.\nRun it without --queue, or with --memory, to see why.`
        : `Its worker could not handle it: ${reason}`,
    );
  }

  private async cancel(job: string): Promise<void> {
    await this.redis.set(KEYS.cancel(job), '', 'EX', EXPIRY_SECONDS);
    await this.queue.remove(job);
  }

  /** Warns when Redis or the last worker goes, and gives up if it stays away. */
  private async watch(): Promise<void> {
    if (this.waiting.size === 0) return;
    const slots = await this.briefly(countSlots(this.redis));
    if (slots) this.lastServed = Date.now();
    const away = Date.now() - this.lastServed;
    const problem = `The queue at ${this.address.name} ${slots === 0 ? 'has no workers' : 'cannot be reached'}`;
    if (away > OUTAGE_MS) {
      const error = new SluiceError(
        `${problem}, after a minute's wait. The same command takes up where this one stopped.`,
      );
      for (const [outage, run] of this.waiting) {
        this.lost.set(run, error);
        outage.abort(error);
      }
    } else if (away > HEARTBEAT_MS * 1.5 && away <= HEARTBEAT_MS * 2.5) {
      this.client.tell({ level: 'warning', text: `${problem}. Waiting for up to a minute.` });
    }
  }

  /** For what must not hang while Redis is away. */
  private briefly<T>(work: Promise<T>): Promise<T | undefined> {
    return Promise.race([work.catch(() => undefined), sleep(1000, undefined, { ref: false })]);
  }
}
