import type { Display } from '../view/display.js';
import type { ArgsOf, KnownId, Outputs, OutputsOf } from './catalogue.js';
import type { InputFile } from './files.js';

/** The part of the context that a long algorithm needs. */
export interface Monitor {
  /** Says how far the step is, in any unit. Cheap enough to call once per case. */
  progress(done: number, total: number): void;
  /** Throws once the step is cancelled or out of time. Call it in every long loop. */
  checkpoint(): void;
}

/** A monitor that never reports and never stops, for calling an algorithm outside a host. */
export const unmonitored: Monitor = { progress() {}, checkpoint() {} };

/** What the host offers a running plugin. */
export interface Context extends Monitor {
  /** Aborts when the step is cancelled, runs out of time or ends. Give it to `spawn`, `fetch` and the like. */
  readonly signal: AbortSignal;
  /** Tells the user of something that may make the result wrong. */
  warn(message: string): void;
  /** Tells the user of a choice that was made for them. */
  note(message: string): void;
  /** The next number in [0, 1), seeded by the step's `seed` parameter, or by 0 if it has none. */
  random(): number;
  /** A folder of the step's own, removed when the step ends. */
  scratch(): string;
  /**
   * Opens a further file, or gives `undefined` if there is none. The cache and run records then know of it. A relative
   * path starts from the folder of the file `beside`, or else from the working folder.
   */
  open(path: string, beside?: InputFile): Promise<InputFile | undefined>;
  /** Calls another plugin. */
  run<Id extends string, File extends string = string>(
    id: KnownId<Id>,
    args: ArgsOf<Id, File>,
  ): Promise<OutputsOf<Id, File>>;
  /** Calls a plugin once per set of arguments, side by side where the executor can. Results keep their order. */
  map<Id extends string>(id: KnownId<Id>, calls: readonly ArgsOf<Id>[]): Promise<OutputsOf<Id>[]>;
  /** Runs steps that are given as text, such as `inductive-miner noise=0.2`, on objects by name, oldest first. */
  chain(text: string, objects?: Outputs): Promise<Outputs>;
  /** How many calls of `map` can run at once. */
  readonly jobs: number;
  /** What an object looks like in a report, by the views that are registered for its type. */
  view(object: object): Promise<Display[]>;
}
