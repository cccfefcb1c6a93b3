// The entry of a worker thread: it runs one call at a time.
import { Console } from 'node:console';
import { MessageChannel, type MessagePort, threadId } from 'node:worker_threads';
import { workerData } from 'piscina';
import type { DiskFile } from '../../../sdk/plugin/bulk/disk-file.js';
import { defaultBudget, Spill } from '../../../sdk/plugin/bulk/spill.js';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import type { Display } from '../../../sdk/view/display.js';
import { Wire } from '../../objects/wire.js';
import { Loader } from '../../registry/loader.js';
import type { Entry } from '../../registry/registry.js';
import type { Call, Callbacks } from '../call.js';
import { invoke } from '../invoke.js';
import { Services } from '../services.js';
import { MemoryGauge } from './memory-gauge.js';
import {
  type Answer,
  type Asking,
  CANCEL,
  type FromWorker,
  fromFailure,
  type Reply,
  type Task,
  toFailure,
  type WorkerSetup,
} from './protocol.js';
import { RecentInputs } from './recent-inputs.js';

const setup: WorkerSetup = workerData;
const loader = new Loader(setup);
const services = new Services(loader, setup.services);
const gauge = setup.memory === undefined ? undefined : new MemoryGauge(setup.memory, setup.foreign);
const recent = new RecentInputs();
let current: MessagePort | undefined;
let onStrayError: ((error: unknown) => void) | undefined;
let isControlled = false;

function send(message: FromWorker, transfer: MessagePort[] = []): void {
  current?.postMessage(message, transfer);
}

const endThread = process.exit;
process.on('uncaughtException', (error) => (onStrayError ? onStrayError(error) : endThread(1)));
process.exit = (code) => {
  throw new SluiceError(`It called process.exit(${code ?? ''}).`);
};
// Standard output is for results. A worker's own streams also hold text back while it is busy.
for (const stream of [process.stdout, process.stderr]) {
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    send({ kind: 'print', text: Buffer.from(chunk).toString() });
    for (const callback of rest) if (typeof callback === 'function') callback();
    return true;
  };
}
globalThis.console = new Console(process.stderr);

export default async function runTask(task: Task): Promise<void> {
  current = task.port;
  send({ kind: 'started', threadId });
  const timers = countTimers();
  gauge?.start();
  let hasStrayed = false;
  const answer = await new Promise<Answer>((resolve) => {
    const fail = (error: unknown): void => resolve({ failure: toFailure(error) });
    onStrayError = (error) => {
      hasStrayed = true;
      fail(error);
    };
    perform(task).then(resolve, fail);
  });
  // What an input has remembered may lie in the step's file, which the host now closes.
  if (Spill.current.hasSpilled) recent.clear();
  // What one step leaves behind must not fail the next.
  const spent = hasStrayed || countTimers() > timers || (gauge?.isCrowded() ?? false);
  if (spent) await services.close().catch(() => {});
  else if (services.isUsed && !isControlled) offerControl();
  send({ kind: 'done', answer, spent });
  if (spent) await new Promise(() => {});
  [current, onStrayError] = [undefined, undefined];
}

async function perform(task: Task): Promise<Answer> {
  const wire = new Wire(loader, 'worker');
  const { call, spill } = await wire.unpack<{ call: Call; spill: DiskFile | null }>(task.call, recent.beginCall());
  new Spill(setup.memory ?? defaultBudget(), spill).begin();
  const ended = new AbortController();
  const outputs = await invoke(setup.all.get(call.id) as Entry, call, callbacksOf(task, wire, ended), services).finally(
    () => ended.abort(new SluiceError('The step has ended.')),
  );
  gauge?.check();
  return { value: wire.pack(outputs) };
}

function callbacksOf({ port, cancelled }: Task, wire: Wire, ended: AbortController): Callbacks {
  const waiting = new Map<number, { over: Wire; resolve(result: Promise<unknown>): void }>();
  let requests = 0;
  let unpacked: Promise<unknown> = Promise.resolve();
  port.on('message', (message: Reply | typeof CANCEL) => {
    if (message === CANCEL) return ended.abort(new SluiceError('It was cancelled.'));
    const { number, answer } = message;
    const request = waiting.get(number);
    if (!request) return;
    waiting.delete(number);
    const result = unpacked.then(() =>
      'value' in answer ? request.over.unpack(answer.value) : Promise.reject(fromFailure(answer.failure)),
    );
    // It must not hold the result, which may be large.
    unpacked = Promise.allSettled([result]).then(() => {});
    request.resolve(result);
  });
  const post = (message: FromWorker): void => port.postMessage(message);
  const request = <T>(method: Asking, ...args: unknown[]): Promise<T> =>
    new Promise<unknown>((resolve) => {
      const number = requests++;
      gauge?.beforeWaiting();
      waiting.set(number, { over: method === 'view' ? new Wire(loader, 'worker') : wire, resolve });
      post({ kind: 'request', number, method, value: wire.pack(args) });
    }) as Promise<T>;
  return {
    signal: ended.signal,
    isCancelled: () => Atomics.load(cancelled, 0) !== 0,
    progress: (share) => post({ kind: 'progress', share }),
    message: (message) => post({ kind: 'message', message }),
    timed: (seconds) => post({ kind: 'timed', seconds }),
    opened: (path) => post({ kind: 'opened', path }),
    map: (id, calls) => request<Outputs[]>('map', id, calls),
    chain: (text, objects) => request<Outputs>('chain', text, objects),
    view: (object) => request<Display[]>('view', object),
  };
}

function offerControl(): void {
  const { port1, port2 } = new MessageChannel();
  port1.on('message', async ({ run, done }: { run?: number; done: MessagePort }) => {
    await (run === undefined ? services.close() : services.endRun(run)).catch(() => {});
    done.close();
  });
  isControlled = true;
  send({ kind: 'services', control: port2 }, [port2]);
}

function countTimers(): number {
  return process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout' || kind === 'Immediate').length;
}
