import type { ArgsOf, KnownId, OutputsOf } from '../sdk/plugin/catalogue.js';
import type { Hooks } from '../sdk/plugin/hooks.js';
import type { ChainResult } from './chain-types.js';
import { describePlugin, listPlugins, type PluginInfo } from './registry/describe.js';
import type { Args } from './runtime/call.js';
import { Engine, type HostOptions } from './runtime/engine.js';
import { callSyntax, parseChain } from './workflow/chain.js';
import { type Plan, slotOf } from './workflow/plan.js';

/** Options of one call. */
export interface RunOptions {
  /** Cancels the call. */
  readonly signal?: AbortSignal;
}

/** Options of one chain. */
export interface ChainOptions extends RunOptions {
  /** Objects that the chain starts with, by name, oldest first. */
  readonly objects?: Readonly<Record<string, object>>;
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
  /** Runs a chain and gives its last step's outputs. A sweep gives its branches, and a failed one does not throw. */
  chain<const Chain extends string>(chain: Chain, options?: ChainOptions): Promise<ChainResult<Chain>>;
  /** Every plugin, by id. */
  list(): PluginInfo[];
  describe(id: string): PluginInfo;
  /** Stops the workers and disposes of the services. */
  close(): Promise<void>;
}

/** Finds the plugins and starts a host. No plugin's code is loaded before it runs. */
export async function createHost(options: HostOptions = {}): Promise<Host> {
  const engine = await Engine.start(options);

  async function resultOf(plan: Plan, signal?: AbortSignal): Promise<never> {
    const scheduler = await engine.execute(plan, signal);
    signal?.throwIfAborted();
    const branches = plan.branches.map((branch) => scheduler.result(branch));
    const failure = scheduler
      .failures()
      .find(({ message }) => !plan.swept || !branches.some(({ error }) => error === message));
    if (failure) throw failure;
    return (plan.swept ? branches : branches[0].outputs) as never;
  }

  return {
    hooks: engine.hooks,
    async run(id, args, { signal } = {}) {
      return resultOf(await engine.plan({ text: id, steps: [callSyntax(id, args as Args)] }), signal);
    },
    async chain(text, { signal, objects = {} } = {}) {
      const slots = Object.entries(objects).map(([name, object]) => slotOf(object, name, name));
      return resultOf(await engine.plan({ text, steps: parseChain(text), scope: { slots, steps: [] } }), signal);
    },
    list: () => listPlugins(engine.registry),
    describe: (id) => describePlugin(engine.registry, id),
    close: () => engine.close(),
  };
}
