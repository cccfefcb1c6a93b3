import { dirname, relative, resolve } from 'node:path';
import type { Hooks, StepInfo, StepOutcome, WorkflowInfo } from '../../../sdk/plugin/hooks.js';
import { typeOf } from '../../../sdk/plugin/object-type.js';
import type { Reference } from '../../../sdk/plugin/reference.js';
import { writeWhole } from '../../files/draft.js';
import type { InputGuard } from '../../files/input-guard.js';
import { toJson } from '../../files/json.js';
import { hashFile } from '../../objects/digest.js';
import { idsRunBy, referencesOf } from '../../registry/cited.js';
import type { Limits } from '../../registry/config-schema.js';
import { sluiceVersion } from '../../registry/installation.js';
import type { Script } from '../../workflow/script.js';
import type { Provenance } from './provenance.js';

export const RECORD_FORMAT = 'sluice-run';
export const RECORD_VERSION = 1;

/** SHA-256 hashes by path; `null` for a file that was missing. */
export type FileHashes = Readonly<Record<string, string | null>>;

export interface StepRecord {
  readonly index: number;
  readonly label: string;
  readonly plugin: { readonly id: string; readonly package: string; readonly version: string; readonly code?: string };
  /** The papers that the plugin implements, and those of the steps that it was told to run. */
  readonly references?: readonly Reference[];
  readonly params: Readonly<Record<string, unknown>>;
  readonly read: FileHashes;
  readonly written: FileHashes;
  readonly outputs: Readonly<Record<string, { readonly type?: string; readonly hash: string }>>;
  readonly error?: string;
  readonly cached: boolean;
  readonly seconds: number;
}

/** What is needed to repeat a run, and to tell whether it came out the same. */
export interface RunRecord {
  readonly format: typeof RECORD_FORMAT;
  readonly version: number;
  readonly sluice: string;
  readonly node: string;
  readonly started: string;
  readonly seconds: number;
  /** The working folder, from the record's own. All other paths start there. */
  readonly folder: string;
  readonly job: Script;
  readonly plugins: readonly string[];
  readonly limits: Limits;
  /** Whether its sweep's table had the seconds of each step. */
  readonly timings?: boolean;
  readonly steps: readonly StepRecord[];
}

/** Collects the steps of the runs that it is asked to follow. */
export class Recorder {
  private readonly runs = new WeakMap<WorkflowInfo, StepRecord[]>();

  constructor(
    private readonly provenance: Provenance,
    hooks: Hooks,
  ) {
    hooks.afterStep.tapPromise('record', async (step, outcome) => {
      const steps = step.parent ? undefined : this.runs.get(step.workflow);
      if (!steps) return;
      const record = await this.describe(step, outcome);
      steps.push(record);
      steps.sort((a, b) => a.index - b.index);
    });
  }

  /** The list fills as the run goes on, in the order of its plan. */
  follow(workflow: WorkflowInfo): readonly StepRecord[] {
    const steps: StepRecord[] = [];
    this.runs.set(workflow, steps);
    return steps;
  }

  save(
    name: string,
    started: Date,
    run: Pick<RunRecord, 'job' | 'plugins' | 'limits' | 'timings' | 'steps'>,
    guard: InputGuard,
  ): Promise<void> {
    const { cwd } = this.provenance;
    const path = resolve(cwd, name);
    const record: RunRecord = {
      format: RECORD_FORMAT,
      version: RECORD_VERSION,
      sluice: sluiceVersion(),
      node: process.versions.node,
      started: started.toISOString(),
      seconds: (Date.now() - started.getTime()) / 1000,
      folder: portable(relative(dirname(path), cwd)) || '.',
      ...run,
    };
    return writeWhole({ name, path }, [`${toJson(record, 2)}\n`], guard);
  }

  private async describe(step: StepInfo, { outputs = {}, error, supplied, seconds }: StepOutcome): Promise<StepRecord> {
    const { registry, code, digests, trails } = this.provenance;
    const { index, label, params, plugin } = step;
    const { read, written } = trails.of(step);
    const references = referencesOf(registry, idsRunBy(registry.get(plugin.id), params));
    const results = Object.entries(outputs).map(([port, object]) => [
      port,
      { type: typeOf(object)?.typeId, hash: digests.of(withoutRemark(object)) },
    ]);
    return {
      ...{ index, label },
      plugin: {
        id: plugin.id,
        package: plugin.package,
        version: plugin.version,
        code: code.of(registry.get(plugin.id)),
      },
      references: references.length > 0 ? references : undefined,
      params,
      read: await this.hashes([...read]),
      written: await this.hashes(error ? [] : [...written].map((path) => [path, hashFile(path)])),
      outputs: Object.fromEntries(results),
      error: error?.message,
      cached: supplied,
      seconds: Math.round(seconds * 1000) / 1000,
    };
  }

  private async hashes(files: readonly [string, Promise<string | null>][]): Promise<FileHashes> {
    const named = files.map(async ([path, hash]) => [portable(relative(this.provenance.cwd, path)), await hash]);
    return Object.fromEntries(await Promise.all(named));
  }
}

function portable(path: string): string {
  return process.platform === 'win32' ? path.replaceAll('\\', '/') : path;
}

/** A result's `remark` is for its view. A later release that adds or rewords one still gives the same result. */
function withoutRemark(object: object): object {
  if (!Object.hasOwn(object, 'remark')) return object;
  const { remark: _, ...fields } = Object.getOwnPropertyDescriptors(object);
  return Object.create(Object.getPrototypeOf(object), fields);
}
