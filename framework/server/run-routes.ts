// Chains over HTTP: at once, or as jobs that can be followed and cancelled.
import { randomUUID } from 'node:crypto';
import { messageOf, SluiceError } from '../../sdk/plugin/errors.js';
import type { Message } from '../../sdk/plugin/hooks.js';
import { record, TEXT } from '../document/schemas.js';
import { toJson } from '../files/json.js';
import { briefly, describeFully, listPlugins } from '../registry/describe.js';
import { collectSoon } from '../runtime/reclaim.js';
import type { LiveEngine, Watcher } from '../session/live-engine.js';
import { stepsOf } from '../workflow/script.js';
import { LIMITS } from './limits.js';
import { type Exchange, HttpError, JsonText, type Route } from './route.js';

type RunExchange = Exchange<{ chain: string; data?: unknown }>;

interface Job {
  readonly user?: string;
  readonly cancel: AbortController;
  readonly state: {
    readonly id: string;
    status: 'running' | 'done' | 'failed' | 'cancelled';
    step?: string;
    progress?: number;
    error?: string;
    readonly messages: Message[];
  };
  result?: string;
  ended?: number;
}

const RUN = {
  ...record({ chain: TEXT, data: { description: "The caller's own data, for the hooks." } }, 'chain'),
  additionalProperties: false,
};
const RESULT = { description: 'What "sluice run --json" prints.' };
const JOB = record({
  ...{
    id: TEXT,
    status: { enum: ['running', 'done', 'failed', 'cancelled'] },
    step: TEXT,
    error: TEXT,
    result: RESULT,
  },
  progress: { type: 'number', description: 'How far that step is, from 0 to 1.' },
  messages: { type: 'array', items: record({ level: { enum: ['warning', 'note'] }, text: TEXT }) },
});
const MOST_MESSAGES = 100;

class Runs {
  private readonly jobs = new Map<string, Job>();
  private active = 0;

  constructor(private readonly live: LiveEngine) {}

  /** Refuses at once when the server is full. */
  run({ body: { chain, data }, request }: RunExchange, watcher: Watcher): Promise<string> {
    if (this.active >= LIMITS.runs)
      throw new HttpError(429, `${LIMITS.runs} runs are waiting, which is the limit. Try again later.`);
    this.active++;
    return stepsOf(this.live.engine.registry, { chain })
      .then((steps) =>
        this.live.execute(steps, { ...watcher, request: data === undefined ? request : { ...request, data } }),
      )
      .then((scheduler) => toJson(scheduler.outcome()))
      .finally(() => {
        this.active--;
        collectSoon();
      });
  }

  start(exchange: RunExchange): Job['state'] {
    const state: Job['state'] = { id: randomUUID(), status: 'running', messages: [] };
    const job: Job = { user: exchange.request.user, cancel: new AbortController(), state };
    const { signal } = job.cancel;
    this.run(exchange, {
      signal,
      onProgress: (progress, step) => Object.assign(state, { step, progress }),
      onMessage: (message) => state.messages.length < MOST_MESSAGES && state.messages.push(message),
    })
      .then(
        (result) => Object.assign(job, { result }) && ('done' as const),
        (error) => Object.assign(state, { error: messageOf(error) }) && ('failed' as const),
      )
      .then((status) => {
        state.status = signal.aborted ? 'cancelled' : status;
        job.ended = Date.now();
        this.forgetOld();
      });
    this.jobs.set(state.id, job);
    return state;
  }

  job({ name, request }: Exchange): Job {
    this.forgetOld();
    const job = this.jobs.get(name);
    if (!job || job.user !== request.user)
      throw new HttpError(404, 'There is no such job. A finished one is kept for an hour.');
    return job;
  }

  cancelAll(): void {
    for (const { cancel } of this.jobs.values()) cancel.abort(new SluiceError('The server is stopping.'));
  }

  private forgetOld(): void {
    const finished = [...this.jobs.values()]
      .filter(({ ended }) => ended)
      .sort((a, b) => Number(b.ended) - Number(a.ended));
    let bytes = 0;
    for (const [newer, { state, ended = 0, result = '' }] of finished.entries()) {
      const isOld =
        newer >= LIMITS.finishedJobs || bytes > LIMITS.finishedBytes || Date.now() - ended > LIMITS.finishedMs;
      if (isOld) this.jobs.delete(state.id);
      bytes += result.length;
    }
  }
}

export function runRoutes(live: LiveEngine, closing: AbortSignal): Route[] {
  const runs = new Runs(live);
  closing.addEventListener('abort', () => runs.cancelAll());
  const shown = ({ state, result }: Job): JsonText =>
    new JsonText(state.status === 'done' ? `${toJson(state).slice(0, -1)},"result":${result}}` : toJson(state));
  return [
    {
      ...{
        method: 'GET',
        path: '/api/plugins',
        summary: 'What "sluice list --json" prints.',
        gives: { type: 'array' },
      },
      handle: () => listPlugins(live.engine.registry).map(briefly),
    },
    {
      ...{
        method: 'GET',
        path: '/api/plugins/{name}',
        summary: 'What "sluice describe --json" prints.',
        gives: { type: 'object' },
      },
      handle: ({ name }) => describeFully(live.engine.registry, name),
    },
    {
      ...{
        method: 'POST',
        path: '/api/run',
        summary: 'Runs a chain. It is cancelled if the client goes away.',
        takes: RUN,
        gives: RESULT,
      },
      handle: async (exchange: RunExchange) => new JsonText(await runs.run(exchange, { signal: exchange.signal })),
    },
    {
      ...{
        method: 'POST',
        path: '/api/jobs',
        summary: 'Starts a chain as a job.',
        takes: RUN,
        gives: JOB,
        status: 202,
      },
      handle: (exchange: RunExchange) => runs.start(exchange),
    },
    {
      ...{
        method: 'GET',
        path: '/api/jobs/{name}',
        summary: "A job's progress and messages, and at its end the result.",
        gives: JOB,
      },
      handle: (exchange) => shown(runs.job(exchange)),
    },
    {
      ...{ method: 'DELETE', path: '/api/jobs/{name}', summary: 'Cancels a job.', gives: JOB },
      handle(exchange) {
        const job = runs.job(exchange);
        job.cancel.abort(new SluiceError('It was cancelled.'));
        if (job.state.status === 'running') job.state.status = 'cancelled';
        return shown(job);
      },
    },
  ];
}
