import { join, relative, resolve } from 'node:path';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { messageOf } from '../../../sdk/plugin/errors.js';
import type { Hooks, Message, StepInfo, StepOutcome } from '../../../sdk/plugin/hooks.js';
import { hasType } from '../../../sdk/plugin/object-type.js';
import { Verdict } from '../../../sdk/plugin/verdict.js';
import { checkWritable, writeWhole } from '../../files/draft.js';
import { isScratch } from '../../files/scratch.js';
import { readArchive, toArchive } from '../../objects/archive.js';
import { hashFile } from '../../objects/digest.js';
import type { Entry } from '../../registry/registry.js';
import type { Provenance } from './provenance.js';

interface CacheEntry {
  readonly key: string;
  readonly outputs: Outputs;
  readonly messages: readonly Message[];
  /** The files that the step read, from the working folder, with their hashes. */
  readonly files: readonly (readonly [string, string | null])[];
  /** The hash of all plugins, if the step called others. */
  readonly plugins?: string;
}

/** Supplies a step's outputs from a folder when its code, parameters and inputs are the same as before. */
export class Cache {
  /** The steps that missed, with how many messages they had before they ran. */
  private readonly misses = new WeakMap<StepInfo, { key: string; told: number }>();

  constructor(
    private readonly folder: string,
    private readonly provenance: Provenance,
    private readonly hooks: Hooks,
    /** On a queue, the calls that a step makes are not seen here, so any step may have made some. */
    private readonly isRemote: boolean,
  ) {
    checkWritable({ name: folder, path: this.pathOf('entry') });
    hooks.supply.tapPromise('cache', (step) => this.supply(step));
    hooks.afterStep.tapPromise('cache', (step, outcome) =>
      this.store(step, outcome).catch((error: unknown) => this.warn(step, `it was not cached: ${messageOf(error)}`)),
    );
  }

  private async supply(step: StepInfo): Promise<Outputs | undefined> {
    const key = await this.keyOf(step).catch((error: unknown) => {
      this.warn(step, `it was not cached: ${messageOf(error)}`);
    });
    if (!key) return undefined;
    const entry = await this.load(step, key);
    if (!entry || !(await this.isCurrent(entry))) {
      this.misses.set(step, { key, told: this.provenance.trails.of(step).messages.length });
      return undefined;
    }
    for (const [name] of entry.files) this.hooks.opened.call(step, resolve(this.provenance.cwd, name));
    for (const message of entry.messages) this.hooks.message.call(step, message);
    return entry.outputs;
  }

  private async keyOf(step: StepInfo): Promise<string | undefined> {
    const { registry, code, digests, trails } = this.provenance;
    const { plugin, params, inputs, file, fileName, member } = step;
    const entry = registry.all.get(plugin.id) as Entry;
    // A plugin's own calls are covered by its entry; a workflow has none, since its steps have theirs.
    if (step.parent && !registry.all.get(step.parent.plugin.id)?.workflow) return undefined;
    if (plugin.kind === 'exporter' || plugin.kind === 'view' || entry.workflow) return undefined;
    if (entry.volatile || (file && isScratch(file))) return undefined;
    const version = code.of(entry);
    const source = file && [fileName, member, await trails.of(step).read.get(file)];
    return version && digests.ofData([plugin.id, version, params, inputs, source]);
  }

  private async load(step: StepInfo, key: string): Promise<CacheEntry | undefined> {
    const path = this.pathOf(key);
    try {
      const entry = await readArchive<CacheEntry>('cache', { name: path, path }, this.provenance.loader);
      return entry.key === key ? entry : undefined;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
        this.warn(step, 'its cache entry is damaged, so it runs again.');
      }
      return undefined;
    }
  }

  private async isCurrent({ files, plugins }: Omit<CacheEntry, 'outputs'>): Promise<boolean> {
    const { code, cwd } = this.provenance;
    if (plugins !== undefined && plugins !== code.everything()) return false;
    for (const [name, hash] of files) if ((await hashFile(resolve(cwd, name))) !== hash) return false;
    return true;
  }

  private async store(step: StepInfo, { outputs, supplied }: StepOutcome): Promise<void> {
    const { trails, code, cwd } = this.provenance;
    const miss = this.misses.get(step);
    const { read, written, messages, calls, isVolatile } = trails.of(step);
    if (!miss || !outputs || supplied || isVolatile || written.size > 0 || Object.values(outputs).some(isUndecided))
      return;
    const entry: CacheEntry = {
      key: miss.key,
      outputs,
      messages: messages.slice(miss.told),
      files: await Promise.all([...read].map(async ([path, hash]) => [relative(cwd, path), await hash] as const)),
      plugins: calls > 0 || this.isRemote ? (code.everything() ?? 'unknown') : undefined,
    };
    // A file that changed while the step ran may have been read in either state.
    if (!(await this.isCurrent(entry))) return;
    await writeWhole({ name: this.folder, path: this.pathOf(miss.key) }, toArchive('cache', entry), null);
  }

  private pathOf(key: string): string {
    return join(resolve(this.provenance.cwd, this.folder), key.slice(0, 2), key.slice(2));
  }

  private warn(step: StepInfo, text: string): void {
    this.hooks.message.call(step, { level: 'warning', text: `${step.label}: ${text}` });
  }
}

/** A search that ran out of time may finish on another day. */
function isUndecided(output: object): boolean {
  return hasType(output, Verdict.typeId) && (output as Verdict).status === 'unknown';
}
