import type { MessagePort } from 'node:worker_threads';
import { isSluiceError, messageOf, SluiceError, UsageError } from '../../../sdk/plugin/errors.js';
import type { Message } from '../../../sdk/plugin/hooks.js';
import type { Packed } from '../../objects/wire.js';
import type { Loadable } from '../../registry/loader.js';
import type { Entry } from '../../registry/registry.js';

/** What every worker is given when it starts. */
export interface WorkerSetup extends Loadable {
  readonly services: readonly Entry[];
  /** The budget of one step, in bytes. */
  readonly memory?: number;
  /** The bytes of the process that belong to a program around the host. */
  readonly foreign: number;
}

/** One call, with a port of its own and a flag that the host sets to cancel it. */
export interface Task {
  readonly call: Packed;
  readonly port: MessagePort;
  readonly cancelled: Int32Array;
}

/** An error as plain data. */
export interface Failure {
  readonly message: string;
  readonly stack?: string;
  /** Set if the message was written for users. */
  readonly exitCode?: number;
}

export type Answer = { readonly value: Packed } | { readonly failure: Failure };

export type FromWorker =
  | { readonly kind: 'started'; readonly threadId: number }
  | { readonly kind: 'progress'; readonly share: number }
  | { readonly kind: 'message'; readonly message: Message }
  | { readonly kind: 'timed'; readonly seconds: number }
  | { readonly kind: 'opened'; readonly path: string }
  | { readonly kind: 'print'; readonly text: string }
  /** The worker has made services, and takes orders to dispose of them on this port. */
  | { readonly kind: 'services'; readonly control: MessagePort }
  /** A call of one of the callbacks that give an answer. `value` holds its arguments. */
  | { readonly kind: 'request'; readonly number: number; readonly method: Asking; readonly value: Packed }
  /** `spent` asks the host to end the thread, since the step left timers or memory behind. */
  | { readonly kind: 'done'; readonly answer: Answer; readonly spent: boolean };

export type Asking = 'map' | 'chain' | 'view';

/** What the host sends when it cancels the step. */
export const CANCEL = 'cancel';

export interface Reply {
  readonly number: number;
  readonly answer: Answer;
}

/** The global function of a worker that tells whether its step is over budget. */
export const MEMORY_PROBE = '__sluiceIsOverBudget';

export function toFailure(error: unknown): Failure {
  let root = error as Error | undefined;
  while (root?.cause) root = root.cause as Error;
  return { message: messageOf(error), stack: root?.stack, exitCode: isSluiceError(error) ? error.exitCode : undefined };
}

export function fromFailure({ message, stack, exitCode }: Failure): Error {
  const Kind = exitCode === undefined ? Error : exitCode === 2 ? UsageError : SluiceError;
  return Object.assign(new Kind(message), { stack });
}
