import type { Hooks, Message, StepInfo } from '../../../sdk/plugin/hooks.js';
import { isScratch } from '../../files/scratch.js';
import { hashFile } from '../../objects/digest.js';
import type { Registry } from '../../registry/registry.js';

/** What a step did beside giving outputs, with all that the steps it called did. */
export interface Trail {
  /** The fingerprint that each file had when it was asked for, by absolute path; `null` if it was missing. */
  readonly read: Map<string, Promise<string | null>>;
  readonly written: Set<string>;
  readonly messages: Message[];
  calls: number;
  /** Whether it depends on something that has no hash, such as a database. */
  isVolatile?: boolean;
}

/** Follows steps through the hooks, for the cache, for run records and for the workbench's results. */
export class Trails {
  private readonly trails = new WeakMap<StepInfo, Trail>();

  /** `fingerprint` tells one state of a file from another. */
  constructor(
    hooks: Hooks,
    registry: Registry,
    private readonly fingerprint: (path: string) => Promise<string | null> = hashFile,
  ) {
    hooks.beforeStep.tapPromise('trails', async (step) => {
      const { file, plugin, parent } = step;
      for (const trail of this.upFrom(parent)) trail.calls++;
      if (registry.all.get(plugin.id)?.volatile) for (const trail of this.upFrom(step)) trail.isVolatile = true;
      // What a step puts in its scratch folder, and reads back, follows from its own inputs.
      if (file && parent && isScratch(file)) return;
      if (file && plugin.kind === 'importer') await this.noteRead(step, file);
      else if (file) for (const trail of this.upFrom(step)) trail.written.add(file);
    });
    hooks.opened.tap('trails', (step, path) => void this.noteRead(step, path));
    hooks.message.tap('trails', (step, message) => {
      for (const trail of this.upFrom(step)) trail.messages.push(message);
    });
  }

  of(step: StepInfo): Trail {
    if (!this.trails.has(step)) this.trails.set(step, { read: new Map(), written: new Set(), messages: [], calls: 0 });
    return this.trails.get(step) as Trail;
  }

  private noteRead(step: StepInfo, path: string): Promise<unknown> {
    const hash = this.of(step).read.get(path) ?? this.fingerprint(path);
    for (const { read } of this.upFrom(step)) if (!read.has(path)) read.set(path, hash);
    return hash;
  }

  private *upFrom(step?: StepInfo): Generator<Trail> {
    for (let at = step; at; at = at.parent) yield this.of(at);
  }
}
