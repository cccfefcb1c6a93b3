import type { DiskFile } from '../../sdk/plugin/bulk/disk-file.js';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { Message } from '../../sdk/plugin/hooks.js';
import type { Display } from '../../sdk/view/display.js';
import type { Fence } from '../files/fence.js';
import type { FileRef } from '../files/file-errors.js';

/** One call of a plugin, checked and complete. Apart from its inputs it is plain data. */
export interface Call {
  readonly id: string;
  /** Tells runs apart, for services that last one run. */
  readonly run: number;
  readonly params: Readonly<Record<string, unknown>>;
  readonly inputs: Readonly<Record<string, object>>;
  readonly file?: FileRef;
  /** An importer's file, which the host holds open for as long as a result lies in it. */
  readonly source?: DiskFile;
  /** Where an exporter's bytes go. */
  readonly descriptor?: number;
  readonly scratch: string;
  /** Without it, the step may open no file. */
  readonly cwd?: string;
  readonly fence?: Fence;
  readonly jobs: number;
  /** Somebody waits for it at a screen, so it does not queue behind long steps. */
  readonly isInteractive?: boolean;
}

export type Args = Readonly<Record<string, unknown>>;

/** A running plugin's way back to the host. */
export interface Callbacks {
  /** Aborts when the step is cancelled, or has ended. A busy worker learns of that sooner from `isCancelled`. */
  readonly signal: AbortSignal;
  isCancelled(): boolean;
  progress(share: number): void;
  message(message: Message): void;
  /** How long the plugin's own `run` took. */
  timed(seconds: number): void;
  opened(path: string): void;
  map(id: string, calls: readonly Args[]): Promise<Outputs[]>;
  chain(text: string, objects: Outputs): Promise<Outputs>;
  view(object: object): Promise<Display[]>;
}

/** Runs calls somewhere. Every executor gives the same results. */
export interface Executor {
  /** How many calls it runs at once. */
  readonly jobs: number;
  /** Rejects soon after `signal` aborts, with its reason. */
  execute(call: Call, callbacks: Callbacks, signal: AbortSignal): Promise<Outputs>;
  /** Disposes of a run's services. */
  endRun(run: number): Promise<void>;
  close(): Promise<void>;
}

/** Settles like `work`, or rejects as soon as `signal` aborts. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}
