import type { ArgsOf, KnownId, Outputs, OutputsOf } from '../sdk/plugin/catalogue.js';
import { UsageError } from '../sdk/plugin/errors.js';
import type { Hooks, RequestInfo } from '../sdk/plugin/hooks.js';
import type { Graph } from '../sdk/view/graph.js';
import type { ChainResult } from './chain-types.js';
import { isContent, streamsFor } from './files/given-content.js';
import { STANDARD_STREAM, Streams } from './files/streams.js';
import { describeFully, listPlugins, type PluginInfo } from './registry/describe.js';
import { FILE_STEPS } from './registry/registry.js';
import type { Args } from './runtime/call.js';
import { Engine, type HostOptions } from './runtime/engine.js';
import { followOrigins, type ObjectOrigin } from './runtime/origins.js';
import type { Comparison } from './runtime/provenance/compare-runs.js';
import type { QueueWorker, WorkerOptions } from './runtime/queue/queue-worker.js';
import { runScript } from './runtime/run-script.js';
import type { Scheduler } from './runtime/scheduler.js';
import type { BranchResult } from './runtime/sweep-table.js';
import { callSyntax } from './workflow/chain.js';
import { type FoundChain, findChains } from './workflow/find-chains.js';
import { scopeOf } from './workflow/plan.js';
import { planGraph } from './workflow/plan-graph.js';
import { commandScript, fileScript, type Script, stepsOf } from './workflow/script.js';

/** Options of one call. */
export interface RunOptions {
  /** Cancels the call. */
  readonly signal?: AbortSignal;
  /** An id and data of your own, which the hooks and `onMessage` are given with all that this call causes. */
  readonly request?: RequestInfo;
}

/** Options of one chain. */
export interface ChainOptions extends RunOptions {
  /** Objects that the chain starts with, by name, oldest first. */
  readonly objects?: Readonly<Record<string, object>>;
  /** A file for the run's record, which `rerun` can repeat. */
  readonly record?: string;
  /** Gives each branch of a sweep the `seconds` of its steps. */
  readonly timings?: boolean;
}

/** Options of one run of a workflow file. */
export interface WorkflowOptions extends Omit<ChainOptions, 'objects'> {
  /** Its variables, and for each of its inputs an object or the name of a file. */
  readonly set?: Readonly<Record<string, unknown>>;
}

/** Runs plugins from code. */
export interface Host {
  /** Tap these to watch, refuse or stand in for steps. */
  readonly hooks: Hooks;
  /** Runs one plugin. An input takes an object, one that converts to its type, or the name of a file. */
  run<Id extends string, File extends string = string>(
    id: KnownId<Id>,
    args: ArgsOf<Id, File>,
    options?: RunOptions,
  ): Promise<OutputsOf<Id, File>>;
  /** Writes an object in a format, as `write` would, and gives the bytes. */
  export(object: object, args: { readonly format: string } & Args, options?: RunOptions): Promise<Blob>;
  /** Runs a chain and gives its last step's outputs. A sweep gives its branches, and a failed one does not throw. */
  chain<const Chain extends string>(chain: Chain, options?: ChainOptions): Promise<ChainResult<Chain>>;
  /** Runs a workflow file and gives its outputs, or its branches if it sweeps. */
  workflow<Result extends Outputs | BranchResult[] = Outputs>(file: string, options?: WorkflowOptions): Promise<Result>;
  /** Type-checks a chain or a workflow file without running it, and gives a drawing of its steps. */
  check(chainOrFile: string, options?: Pick<WorkflowOptions, 'set'>): Promise<Graph>;
  /** The chains that lead from one type to another, by their ids or by words such as `log`, the most useful first. */
  plan(from: string, to: string): FoundChain[];
  /** Every plugin, by id. */
  list(): PluginInfo[];
  describe(id: string): PluginInfo;
  /** A filtered object's file, its filters and its original. It needs the option `origins`. */
  originOf<T extends object>(object: T): ObjectOrigin<T>;
  /** Stops the workers and disposes of the services. */
  close(): Promise<void>;
}

/** Finds the plugins and starts a host. No plugin's code is loaded before it runs. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const engine = await Engine.start(options);
  const { registry, cwd } = engine;

  async function settle(streams: Streams, running: Promise<Scheduler>, signal?: AbortSignal): Promise<never> {
    try {
      const scheduler = await running;
      signal?.throwIfAborted();
      const outcome = scheduler.outcome();
      await streams.deliver();
      return outcome as never;
    } finally {
      streams.close();
    }
  }

  function perform(script: Script, { objects, ...rest }: ChainOptions): Promise<never> {
    const streams = streamsFor();
    return settle(
      streams,
      runScript(engine, script, { ...rest, streams, scope: objects && scopeOf(objects) }),
      rest.signal,
    );
  }

  function call(id: string, args: Args, { signal, request }: RunOptions, streams: Streams): Promise<never> {
    const planning = engine.plan({ text: id, steps: [callSyntax(id, args)] }, { request, streams });
    return settle(
      streams,
      planning.then((plan) => engine.execute(plan, { signal, request })),
      signal,
    );
  }

  return {
    hooks: engine.hooks,
    async run(id, given, runOptions = {}) {
      const args = given as Args | undefined;
      const isFileStep = FILE_STEPS.includes(id) || registry.all.get(id)?.format !== undefined;
      if (!isFileStep || !isContent(args?.file)) return call(id, args ?? {}, runOptions, streamsFor());
      return call(id, { ...args, file: STANDARD_STREAM }, runOptions, streamsFor(args.file));
    },
    async export(object, args, runOptions = {}) {
      const pieces: Uint8Array<ArrayBuffer>[] = [];
      const streams = new Streams(
        () => new Blob(),
        (piece) => void pieces.push(piece as Uint8Array<ArrayBuffer>),
      );
      const step = callSyntax('write', { ...args, file: STANDARD_STREAM });
      const planning = engine.plan(
        { text: 'write', steps: [step], scope: scopeOf({ object }) },
        { ...runOptions, streams },
      );
      await settle(
        streams,
        planning.then((plan) => engine.execute(plan, runOptions)),
        runOptions.signal,
      );
      return new Blob(pieces);
    },
    chain: (chain, chainOptions = {}) => perform({ chain }, chainOptions),
    workflow: async (file, { set = {}, ...rest } = {}) => perform(await fileScript(file, cwd, set), rest),
    async check(text, { set = {} } = {}) {
      const script = await commandScript(registry, text, cwd);
      return planGraph(await engine.plan(await stepsOf(registry, { ...script, variables: set }, true)));
    },
    plan: (from, to) => findChains(registry, from, to),
    list: () => listPlugins(registry),
    describe: (id) => describeFully(registry, id),
    originOf: options.origins
      ? followOrigins(engine.hooks)
      : () => {
          throw new UsageError('This host forgets where objects came from. Start it with { origins: true }.');
        },
    close: () => engine.close(),
  };
}

/** Repeats a recorded run in the folder where it ran, without the cache, and tells what differs from the record. */
export async function rerun(record: string, options: HostOptions = {}): Promise<Comparison> {
  return (await import('./runtime/provenance/recorded-runs.js')).rerun(record, options);
}

/** Serves the steps of a queue, as `sluice worker` does. */
export async function startWorker(queue: string, options: WorkerOptions = {}): Promise<QueueWorker> {
  return (await import('./runtime/queue/queue-worker.js')).startWorker(queue, options);
}
