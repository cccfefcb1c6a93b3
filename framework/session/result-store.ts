// The results of all users' steps, in memory. It hangs on the engine's hooks, and runs nothing itself.
import { resolve } from 'node:path';
import type { Outputs } from '../../sdk/plugin/catalogue.js';
import type { Message, StepInfo, StepOutcome, WorkflowInfo } from '../../sdk/plugin/hooks.js';
import { hasType } from '../../sdk/plugin/object-type.js';
import { Results } from '../../sdk/plugin/results.js';
import { stampOf } from '../files/stamp.js';
import { sha256 } from '../objects/digest.js';
import type { Schema } from '../registry/declaration.js';
import type { Entry } from '../registry/registry.js';
import type { Engine } from '../runtime/engine.js';
import { Trails } from '../runtime/provenance/trails.js';
import { sizeOf } from './size-of.js';

/** What a step did, when it ran, beside giving outputs. */
export interface Traces {
  /** The stamp of every file that it read, by path. */
  readonly files: ReadonlyMap<string, string | null>;
  readonly messages: readonly Message[];
}

/** Follows the steps of a run that uses the store, by their index in its plan. */
export interface StepListener {
  /** Its result is not in the store. */
  onStart?(index: number): void;
  onProgress?(index: number, share: number): void;
  onEnd?(index: number, traces: Traces, outcome: StepOutcome): void;
}

interface Result extends Traces {
  readonly outputs: Outputs;
  readonly bytes: number;
  /** The keys of the results that it was made from, and may hold parts of. */
  readonly sources: readonly string[];
  /** The version of all plugin files, if the step called other steps. */
  readonly plugins?: string;
}

/** A step that is running. Others that want the same result wait for it. */
interface Flight {
  readonly key: string;
  readonly files: Traces['files'];
  readonly followers: Set<StepInfo>;
  readonly landed: Promise<void>;
  land(): void;
}

/** Changes when the file of one of these plugins has been loaded anew. */
export function versionOf(entries: Iterable<Entry | undefined>): string {
  return sha256(
    ...[...entries].flatMap((entry) =>
      entry?.origin.kind === 'file' ? (entry.origin.digest ?? entry.origin.base) : [],
    ),
  );
}

/** A result's key is its plugin's code, its parameters and its inputs. It holds for as long as every file that it read stays the same. */
export class ResultStore {
  /** The one that was used last comes last. */
  private readonly results = new Map<string, Result>();
  private readonly flights = new Map<string, Flight>();
  /** For each object, its result's key, and its identity, which also covers the files that were read. */
  private readonly origins = new WeakMap<object, { readonly key: string; readonly identity: string }>();
  private readonly counted = new WeakSet<object>();
  private readonly loading = new Map<string, Promise<Outputs>>();

  constructor(private readonly maxBytes: number) {}

  /** The same for two objects that the same steps made from the same files. */
  identityOf(object: object): string | undefined {
    if (!hasType(object, Results.typeId)) return this.origins.get(object)?.identity;
    const parts = (object as Results).items.map(({ value }) => this.identityOf(value));
    return parts.includes(undefined) ? undefined : parts.join();
  }

  /** What a file holds, for one that no step reads. */
  async fromFile(path: string, read: () => Promise<Outputs>): Promise<Outputs> {
    const known = this.current(path);
    if (known) return known.outputs;
    const files = new Map([[path, stampOf(path)]]);
    const reading =
      this.loading.get(path) ??
      read().then((outputs) => this.keep(path, { outputs, files, messages: [], sources: [] }));
    this.loading.set(path, reading);
    return reading.finally(() => this.loading.delete(path));
  }

  /** Serves those runs of an engine that have a listener. */
  attach({ hooks, registry, cwd }: Engine, listenerOf: (workflow: WorkflowInfo) => StepListener | undefined): void {
    const trails = new Trails(hooks, registry, async (path) => stampOf(path));
    const plugins = versionOf(registry.all.values());
    const services = registry.ofKind('service');
    const [led, hits, ended] = [
      new WeakMap<StepInfo, Flight>(),
      new WeakMap<StepInfo, Result>(),
      new WeakSet<StepInfo>(),
    ];
    const listener = (step: StepInfo): StepListener | undefined =>
      step.parent ? undefined : listenerOf(step.workflow);
    // First, so that neither another cache nor a hook that throws comes between.
    const first = { name: 'results', stage: -1 };

    hooks.supply.tapPromise(first, async (step) => {
      if (!listener(step)) return undefined;
      const entry = registry.all.get(step.plugin.id) as Entry;
      const key = this.keyOf(step, versionOf([entry, ...services]));
      // If the step that it waits for fails or is cancelled, it runs by itself.
      while (!ended.has(step)) {
        const known = key === undefined ? undefined : this.current(key, plugins);
        if (known) return hits.set(step, known) && known.outputs;
        listener(step)?.onStart?.(step.index);
        if (key === undefined) break;
        const flight = this.flights.get(key);
        if (!flight) return void led.set(step, this.takeOff(key, namedPaths(entry, step, cwd)));
        flight.followers.add(step);
        await flight.landed;
      }
      return undefined;
    });
    hooks.progress.tap('results', (step, share) => {
      for (const each of [step, ...(led.get(step)?.followers ?? [])])
        if (!ended.has(each)) listener(each)?.onProgress?.(each.index, share);
    });
    hooks.afterStep.tapPromise(first, async (step, outcome) => {
      const { outputs, error } = outcome;
      if (!listener(step)) return;
      ended.add(step);
      const [{ read, messages, calls }, flight] = [trails.of(step), led.get(step)];
      const stamps = await Promise.all([...read].map(async ([path, stamp]) => [path, await stamp] as const));
      const traces = hits.get(step) ?? { files: new Map([...(flight?.files ?? []), ...stamps]), messages };
      try {
        if (flight && outputs && !error)
          this.keep(flight.key, {
            ...traces,
            outputs,
            sources: this.sourcesOf(step),
            plugins: calls > 0 ? plugins : undefined,
          });
        listener(step)?.onEnd?.(step.index, traces, outcome);
      } finally {
        flight?.land();
      }
    });
  }

  private keyOf({ plugin, params, inputs, file, fileName, member }: StepInfo, version: string): string | undefined {
    const identities = Object.entries(inputs).map(([port, object]) => [port, this.identityOf(object)]);
    if (plugin.kind === 'exporter' || identities.some(([, identity]) => identity === undefined)) return undefined;
    return sha256(JSON.stringify([plugin.id, version, params, identities.sort(), file, fileName, member]));
  }

  private sourcesOf({ inputs }: StepInfo): string[] {
    const objects = Object.values(inputs).flatMap((input) =>
      hasType(input, Results.typeId) ? (input as Results).items.map(({ value }) => value) : input,
    );
    return objects.flatMap((object) => this.origins.get(object)?.key ?? []);
  }

  private takeOff(key: string, paths: readonly string[]): Flight {
    let land = (): void => {};
    const landed = new Promise<void>((resolve) => {
      land = () => this.flights.delete(key) && resolve();
    });
    const flight = {
      key,
      files: new Map(paths.map((path) => [path, stampOf(path)])),
      followers: new Set<StepInfo>(),
      landed,
      land,
    };
    this.flights.set(key, flight);
    return flight;
  }

  private current(key: string, plugins?: string): Result | undefined {
    const result = this.results.get(key);
    if (!result) return undefined;
    const isStale =
      (result.plugins ?? plugins) !== plugins || [...result.files].some(([path, stamp]) => stampOf(path) !== stamp);
    if (isStale) return void this.drop(key);
    this.results.delete(key);
    this.results.set(key, result);
    return result;
  }

  private keep(key: string, made: Omit<Result, 'bytes'>): Outputs {
    const identity = sha256(key, JSON.stringify([[...made.files], made.plugins]));
    for (const [port, object] of Object.entries(made.outputs)) {
      // A step may give its input back, which then stays what it was.
      if (!this.origins.has(object)) this.origins.set(object, { key, identity: sha256(identity, port) });
    }
    const bytes = Object.values(made.outputs).reduce((sum, object) => sum + sizeOf(object, this.counted), 0);
    this.results.set(key, { ...made, bytes });
    this.makeRoom(key);
    return made.outputs;
  }

  /** The newest result stays, with all that it was made from, however large. Else every click would read its log again. */
  private makeRoom(newest: string): void {
    const needed = new Set([newest]);
    for (const key of needed) for (const source of this.results.get(key)?.sources ?? []) needed.add(source);
    for (const key of this.results.keys()) {
      if ([...this.results.values()].reduce((sum, { bytes }) => sum + bytes, 0) <= this.maxBytes) return;
      if (!needed.has(key)) this.drop(key);
    }
  }

  /** What was made from it goes too, since it would keep it in memory. */
  private drop(key: string): void {
    if (!this.results.delete(key)) return;
    for (const [other, { sources }] of this.results) if (sources.includes(key)) this.drop(other);
  }
}

/** The files that its parameters name, which a plugin may read by itself. */
function namedPaths({ params: { properties } }: Entry, { params }: StepInfo, cwd: string): string[] {
  const names = Object.keys(properties).filter(
    (name) => (properties[name].format ?? (properties[name].items as Schema | undefined)?.format) === 'path',
  );
  return names.flatMap((name) => params[name] ?? []).map((path) => resolve(cwd, String(path)));
}
