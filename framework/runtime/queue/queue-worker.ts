import { randomUUID } from 'node:crypto';
import { type Job, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { messageOf, SluiceError } from '../../../sdk/plugin/errors.js';
import { sluiceVersion } from '../../registry/installation.js';
import type { HostOptions } from '../engine.js';
import { toFailure } from '../workers/protocol.js';
import { QueueAddress } from './connection.js';
import { MissingFrame, Parcels } from './parcels.js';
import {
  EXPIRY_SECONDS,
  type Fingerprints,
  HEARTBEAT_MS,
  KEYS,
  type News,
  type Outcome,
  QUEUE,
  type QueuedStep,
  type Request,
  TRIES,
} from './protocol.js';
import { StepServer } from './step-server.js';

/** How a worker serves a queue. */
export interface WorkerOptions
  extends Pick<HostOptions, 'plugins' | 'cwd' | 'configured' | 'jobs' | 'timeout' | 'memory' | 'onMessage'> {
  /** The seconds of silence after which a worker counts as dead, and its steps go to others. The default is 20. */
  readonly lease?: number;
}

/** A worker that is serving a queue. */
export interface QueueWorker {
  /** Takes no more steps, and finishes those that it has. */
  close(): Promise<void>;
}

const CANCEL_POLL_MS = 250;
const PROGRESS_MS = 100;

export async function startWorker(url: string, options: WorkerOptions): Promise<QueueWorker> {
  const address = new QueueAddress(url);
  const server = await StepServer.start(options);
  const redis = await address.connect().catch((error: unknown) => server.close().then(() => Promise.reject(error)));
  const note = (text: string): void => options.onMessage?.({ level: 'note', text });
  const handler = new JobHandler(redis, server, note);
  const { jobs } = server.engine;
  const lease = (options.lease ?? 20) * 1000;
  const worker = new Worker<QueuedStep>(QUEUE.name, (job) => handler.handle(job), {
    ...{ connection: redis, prefix: QUEUE.prefix, concurrency: jobs },
    ...{
      lockDuration: lease,
      stalledInterval: lease / 2,
      maxStalledCount: TRIES - 1,
      runRetryDelay: 1000,
      drainDelay: 1,
    },
  });
  // A refusal is repeated every second, and so is a failure to reconnect. One line for each outage says more.
  let complaint = '';
  const complain = (error: unknown): void => {
    const refusal = address.explain(error);
    if (refusal === error || messageOf(refusal) === complaint) return;
    complaint = messageOf(refusal);
    options.onMessage?.({ level: 'warning', text: `${complaint}\nThe worker keeps trying.` });
  };
  worker.on('error', complain).on('failed', (_, error) => complain(error));
  address.onReadOnly = complain;
  redis.once('close', function onLoss() {
    if (!worker.closing && !complaint) note('The connection to the queue is lost. Trying again.');
    redis.once('ready', () => redis.once('close', onLoss));
  });

  const id = randomUUID();
  const beat = async (): Promise<void> => {
    await redis.set(KEYS.worker(id), jobs, 'PX', HEARTBEAT_MS * 3);
    await redis.sadd(KEYS.workers, id);
    if (complaint) note('The queue serves again.');
    complaint = '';
  };
  const heart = setInterval(() => redis.status === 'ready' && beat().catch(complain), HEARTBEAT_MS);
  await beat();
  note(`Serving ${address.name} with Sluice ${sluiceVersion()}, ${jobs} at a time.`);
  return {
    async close() {
      await worker.close(redis.status !== 'ready');
      clearInterval(heart);
      if (redis.status === 'ready') await redis.del(KEYS.worker(id));
      redis.disconnect();
      await server.close();
    },
  };
}

class JobHandler {
  private readonly parcels: Parcels;
  /** The latest inputs, kept alive because the next job is likely to share them. */
  private readonly recent: unknown[] = [];
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly redis: Redis,
    private readonly server: StepServer,
    private readonly note: (text: string) => void,
  ) {
    this.parcels = new Parcels(redis, server.engine.loader);
  }

  /** After an outage a job can come back to the worker that still has it. */
  handle({ id = '', data }: Job<QueuedStep>): Promise<void> {
    const work = this.running.get(id) ?? this.settle(id, data).finally(() => this.running.delete(id));
    this.running.set(id, work);
    return work;
  }

  private async settle(job: string, step: QueuedStep): Promise<void> {
    // A worker may have stored the outcome, and died before it could report that.
    if (await this.redis.exists(KEYS.outcome(job))) return;
    const outcome = await this.outcomeOf(job, step).catch((error: unknown): Outcome | undefined =>
      error instanceof MissingFrame ? undefined : { kind: 'failed', failure: toFailure(error), messages: [] },
    );
    if (outcome) await this.redis.set(KEYS.outcome(job), JSON.stringify(outcome), 'EX', EXPIRY_SECONDS, 'NX');
    this.publish({ job });
  }

  /** There is none if an input has expired, or the job was cancelled. A client that still waits sends it again. */
  private async outcomeOf(job: string, step: QueuedStep): Promise<Outcome | undefined> {
    if (step.sluice !== sluiceVersion()) {
      throw new SluiceError(
        `The worker refuses it: it has Sluice ${sluiceVersion()}, not ${step.sluice}. Install the same on both.`,
      );
    }
    const [request, plugins] = [
      await this.parcels.receive<Request>(step.request),
      await this.parcels.receive<Fingerprints>(step.plugins),
    ];
    this.recent.splice(0, this.recent.push(request.inputs) - this.server.engine.jobs);
    const cancel = new AbortController();
    const poll = setInterval(
      () =>
        this.redis.status === 'ready' &&
        this.redis.exists(KEYS.cancel(job)).then(
          (isSet) => isSet && cancel.abort(),
          () => {},
        ),
      CANCEL_POLL_MS,
    );
    let reported = 0;
    const onProgress = (share: number): void => {
      if (performance.now() - reported < PROGRESS_MS) return;
      reported = performance.now();
      this.publish({ job, share });
    };
    const name = `${request.id} (job ${job.slice(0, 8)})`;
    this.note(`Started ${name}.`);
    const served = await this.server
      .serve(request, plugins, cancel.signal, onProgress)
      .finally(() => clearInterval(poll));
    const ending = cancel.signal.aborted
      ? 'Cancelled'
      : served === 'needs-files'
        ? 'Returned'
        : 'failure' in served
          ? 'Failed'
          : 'Finished';
    this.note(`${ending} ${name}.`);
    if (cancel.signal.aborted) return undefined;
    if (served === 'needs-files') return { kind: served };
    return 'failure' in served
      ? { kind: 'failed', ...served }
      : { kind: 'done', result: await this.parcels.send(served) };
  }

  private publish(news: News): void {
    if (this.redis.status === 'ready') this.redis.publish(KEYS.news, JSON.stringify(news)).catch(() => {});
  }
}
