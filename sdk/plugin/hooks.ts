import type { AsyncSeriesBailHook, AsyncSeriesHook, SyncHook } from 'tapable';
import type { PluginKind } from './annotations.js';
import type { Outputs } from './catalogue.js';

/** Who asked for a run. */
export interface RequestInfo {
  readonly id: string;
  /** On a server: the user that its reverse proxy has signed in. */
  readonly user?: string;
  /** The caller's own data, as it gave it. */
  readonly data?: unknown;
}

/** One run of a chain, a workflow file or a call from code. Every hook of that run gets the same object. */
export interface WorkflowInfo {
  /** The chain, the file's name or the plugin's id. */
  readonly text: string;
  /** Set if it came over HTTP, or if the calling program gave one. */
  readonly request?: RequestInfo;
}

/** One call of a plugin. Every hook of that call gets the same object. */
export interface StepInfo {
  readonly workflow: WorkflowInfo;
  /** The step that made this call through its context. */
  readonly parent?: StepInfo;
  /** Its position among the steps that were planned with it. Unlike the order of the hooks, it never varies. */
  readonly index: number;
  /** How messages name it: `step 2 (inductive-miner)`. */
  readonly label: string;
  readonly plugin: {
    readonly id: string;
    readonly kind: PluginKind;
    readonly package: string;
    readonly version: string;
  };
  /** The parameters, with their defaults filled in. */
  readonly params: Readonly<Record<string, unknown>>;
  readonly inputs: Readonly<Record<string, object>>;
  /** The absolute path of the file that it imports or exports. */
  readonly file?: string;
  /** That file as the user named it. */
  readonly fileName?: string;
  /** The member that it imports, if the file is a zip. */
  readonly member?: string;
}

/** How a step ended: with `outputs` or with an `error`. */
export interface StepOutcome {
  readonly outputs?: Outputs;
  readonly error?: Error;
  readonly seconds: number;
  /** Whether a tap of `supply` gave the outputs, so that the plugin did not run. */
  readonly supplied: boolean;
}

/** A warning or a note for the user. */
export interface Message {
  readonly level: 'warning' | 'note';
  readonly text: string;
  /** For `onMessage`: that of the run which it is about. */
  readonly request?: RequestInfo;
}

/** The tapable hooks around each workflow and step. They fire on the host's thread, wherever the step runs. */
export interface Hooks {
  /** After the type check, before any step. Throw to refuse the run. */
  readonly beforeWorkflow: AsyncSeriesHook<[WorkflowInfo]>;
  /** Also after a failure, with the first error. */
  readonly afterWorkflow: AsyncSeriesHook<[WorkflowInfo, Error | undefined]>;
  /** A step was refused before it could start: the configuration denies it, or it reaches past a server's root. */
  readonly refused: AsyncSeriesHook<[WorkflowInfo, { readonly plugin?: string; readonly reason: string }]>;
  /** Throw to refuse the step. */
  readonly beforeStep: AsyncSeriesHook<[StepInfo]>;
  /** Return outputs to have them used instead of running the plugin. */
  readonly supply: AsyncSeriesBailHook<[StepInfo], Outputs | undefined>;
  /** Also after a failure or a refusal. */
  readonly afterStep: AsyncSeriesHook<[StepInfo, StepOutcome]>;
  /** The share of the step that is done, from 0 to 1. */
  readonly progress: SyncHook<[StepInfo, number]>;
  readonly message: SyncHook<[StepInfo, Message]>;
  /** The absolute path of a file that the step asked for through `context.open`, whether it exists or not. */
  readonly opened: SyncHook<[StepInfo, string]>;
}
