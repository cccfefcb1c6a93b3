// A document's steps with their objects, in one file. docs/formats.md describes it.
import { typeOf } from '../../sdk/plugin/object-type.js';
import { explainFileError, type FileRef } from '../files/file-errors.js';
import { readArchive, toArchive } from '../objects/archive.js';
import type { Registry } from '../registry/registry.js';
import type { Args } from '../runtime/call.js';
import type { Engine } from '../runtime/engine.js';
import { type DocumentStep, freeName, type StepList, SWEEP } from './document.js';

/** An object of a step. */
export interface Item {
  /** Its step's. */
  readonly name: string;
  readonly port: string;
  readonly value: object;
  /** It was read for one step's input, so others take it only when nothing else fits. */
  readonly fallback?: boolean;
}

export interface WorkspaceData {
  /** Flattened. */
  readonly steps: StepList;
  readonly items: readonly Item[];
}

/** Version 1 points to a step by its position, and may use a name twice. A sweep has no `call`. */
interface FirstVersion {
  readonly items: readonly (Item & { readonly step: number })[];
  readonly journal: readonly {
    readonly name: string;
    readonly text: string;
    readonly call?: {
      readonly use: string;
      readonly args: Args;
      readonly inputs: Readonly<Record<string, { readonly step: number; readonly port: string }>>;
    };
  }[];
}

export function workspaceBytes({ steps, items }: WorkspaceData): Iterable<string | Uint8Array> {
  return toArchive('workspace', { steps, items });
}

export async function readWorkspace(file: FileRef, { loader, registry }: Engine): Promise<WorkspaceData> {
  const data = await readArchive<WorkspaceData | FirstVersion>('workspace', file, loader).catch((error: unknown) =>
    Promise.reject(explainFileError(file, error)),
  );
  return 'journal' in data ? migrate(data, registry) : data;
}

function migrate({ items, journal }: FirstVersion, registry: Registry): WorkspaceData {
  const named: { name: string }[] = [];
  // The last step with a name keeps it.
  for (const [index, { name }] of journal.entries())
    named.push({
      name:
        journal.findLastIndex((entry) => entry.name === name) === index
          ? name
          : freeName([...journal, ...named], `${name}-`),
    });
  const links = journal.flatMap(({ call }) => Object.values(call?.inputs ?? {}));
  const steps = journal.map(({ text, call = { use: SWEEP, args: { text }, inputs: {} } }, index): DocumentStep => {
    const { use, args, inputs } = call;
    const entry =
      use === 'read' ? registry.ofKind('importer').find(({ format }) => format === args.format) : registry.all.get(use);
    const types = [
      // A plugin that is not installed here leaves only the ports that others took, and the objects.
      ...links.flatMap(({ step, port }) => (step === index ? [[port, '']] : [])),
      ...items.flatMap(({ step, port, value }) => (step === index ? [[port, typeOf(value)?.typeId]] : [])),
    ];
    const unbound = (entry?.optional ?? []).filter((port) => !Object.hasOwn(inputs, port));
    return {
      ...{ name: named[index].name, text, use, unbound },
      args: Object.fromEntries(Object.entries(args).filter(([key]) => !unbound.includes(key))),
      inputs: Object.fromEntries(
        Object.entries(inputs).map(([key, { step, port }]) => [key, { step: named[step].name, port }]),
      ),
      outputs: { ...entry?.outputs, ...Object.fromEntries(types.filter(([port]) => !entry?.outputs[port as string])) },
    };
  });
  return { steps, items: items.map(({ step, ...item }) => ({ ...item, name: named[step].name })) };
}
