import { UsageError } from '../../sdk/plugin/errors.js';
import { hasType } from '../../sdk/plugin/object-type.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import { fileIn } from '../files/file-errors.js';
import { InputGuard } from '../files/input-guard.js';
import { firstOf, type Registry } from '../registry/registry.js';
import type { Scheduler } from '../runtime/scheduler.js';
import { plainText } from '../workflow/arguments.js';
import { slotsNamed } from '../workflow/bind-inputs.js';
import { parseChain } from '../workflow/chain.js';
import { type PlanNode, type Scope, type Source, sharedSlots, slotOf } from '../workflow/plan.js';

/** An output of a step, by the step's position in the journal. */
export interface Link {
  readonly step: number;
  readonly port: string;
}

/** An object in the workspace. The outputs of one step share a name. */
export interface Item extends Link {
  readonly name: string;
  readonly value: object;
  /** It was read for one step's input, so others take it only when nothing else fits. */
  readonly fallback?: boolean;
}

/** A step that succeeded, with its inputs as they were bound. A sweep has only its text. */
export interface JournalEntry {
  readonly name: string;
  readonly text: string;
  readonly call?: {
    readonly use: string;
    readonly args: Readonly<Record<string, unknown>>;
    readonly inputs: Readonly<Record<string, Link>>;
  };
}

/** All that a saved workspace holds. */
export interface WorkspaceData {
  readonly items: readonly Item[];
  readonly journal: readonly JournalEntry[];
}

/** The shell's named objects, oldest first, and the steps that made them. */
export class Workspace implements WorkspaceData {
  items: Item[];
  readonly journal: JournalEntry[];

  constructor({ items, journal }: WorkspaceData = { items: [], journal: [] }) {
    this.items = [...items];
    this.journal = [...journal];
  }

  scope(items: readonly Item[] = this.items): Scope {
    const slots = items.map(({ value, port, name, step, fallback }) => ({
      ...slotOf(value, port, name, this.journal[step].text),
      fallback,
    }));
    const steps = this.journal.filter(({ call }) => call?.use !== 'write').map(({ text }) => text);
    return { slots, steps, plugins: this.journal.flatMap(({ call }) => call?.use ?? []) };
  }

  /** Keeps later lines from replacing a file that an earlier one read, unless Sluice wrote that file in the first place. */
  guard(registry: Registry, cwd: string): InputGuard {
    const guard = new InputGuard();
    const written = new Set<unknown>();
    for (const { use, args } of this.journal.flatMap(({ call }) => call ?? [])) {
      if (use === 'write') written.add(args.file);
      const importer = use === 'read' && registry.ofKind('importer').find(({ format }) => format === args.format);
      if (!importer || written.has(args.file)) continue;
      const file = { ...fileIn(cwd, String(args.file)), entry: args.entry as string | undefined };
      guard.add({ file, holds: firstOf(importer.outputs) });
    }
    return guard;
  }

  /** The objects that a word names, with or without its @. Without a word, the newest. */
  named(word?: string): Item[] {
    const newest = this.items.at(-1);
    if (!newest) throw new UsageError('The workspace is empty. Start with: read FILE');
    const scope = this.scope();
    return slotsNamed(scope, word?.replace(/^@/, '') ?? newest.name).map(
      (slot) => this.items[scope.slots.indexOf(slot)],
    );
  }

  /** The steps that an object was made by, first to last. */
  stepsTo({ step }: Link): JournalEntry[] {
    const needed = new Set([step]);
    for (const at of needed)
      for (const link of Object.values(this.journal[at].call?.inputs ?? {})) needed.add(link.step);
    return this.journal.filter((_, index) => needed.has(index));
  }

  /** Takes exact names only, since nothing brings an object back. */
  drop(words: readonly string[]): void {
    const names = words.map((word) => word.replace(/^@/, ''));
    const known = this.items.map(({ name }) => name);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new UsageError(`No object is called "${unknown}".${didYouMean(unknown, known)}`);
    this.items = this.items.filter(({ name }) => !names.includes(name));
  }

  /** Adds what a line made, also if a later step of it failed, and gives the new objects. */
  keep(scheduler: Scheduler, names: ReadonlyMap<PlanNode, string | undefined>): Item[] {
    const { plan } = scheduler;
    const before = [...this.items];
    const positions = new Map<PlanNode, number>();
    const linkOf = (source: Source): Link | undefined => {
      if ('value' in source) return before.findLast(({ value }) => value === source.value);
      if (!('node' in source)) return undefined;
      const step = positions.get(source.node);
      // A converter is left for the host to insert again.
      return step === undefined ? linkOf(Object.values(source.node.inputs)[0]) : { step, port: source.port };
    };
    for (const { source, port } of sharedSlots(plan.branches)) {
      if (!('node' in source) || !scheduler.isAvailable(source)) continue;
      const { node } = source;
      const step =
        positions.get(node) ??
        this.note(names.get(node) ?? this.freeName(port, names), node.text, callOf(node, linkOf));
      positions.set(node, step);
      const value = scheduler.value(source);
      const { name } = this.journal[step];
      if (!hasType(value, WrittenFile.typeId)) this.items.push({ name, port, value, step, fallback: node.implied });
    }
    if (plan.swept) {
      const name = this.freeName('sweep', names);
      this.items.push({ name, port: 'sweep', value: scheduler.value(plan), step: this.note(name, plan.text) });
    }
    return this.items.filter((item) => !before.includes(item));
  }

  /** A name that is used again passes to the new step. */
  private note(name: string, text: string, call?: JournalEntry['call']): number {
    this.items = this.items.filter((item) => item.name !== name);
    return this.journal.push({ name, text, call }) - 1;
  }

  private freeName(stem: string, given: ReadonlyMap<PlanNode, string | undefined>): string {
    const taken = new Set([...this.journal.map(({ name }) => name), ...given.values()]);
    let count = 1;
    while (taken.has(`${stem}${count}`)) count++;
    return `${stem}${count}`;
  }
}

function callOf(
  { entry, params, file, inputs, text }: PlanNode,
  linkOf: (source: Source) => Link | undefined,
): JournalEntry['call'] {
  const changed = Object.entries(params).filter(
    ([name, value]) => JSON.stringify(value) !== JSON.stringify(entry.params.properties[name].default),
  );
  const place = file && { file: file.name, format: entry.format, ...(file.entry && { entry: file.entry }) };
  // Several files, which the host has joined, are repeated by the step as it was written.
  const isJoin = !file && text.startsWith('read ') && Object.keys(inputs).length > 0;
  if (isJoin) {
    const { args } = parseChain(text)[0];
    const texts = args.map(({ key = 'file', choices }) => [key, plainText(choices[0])]);
    const files = texts.flatMap(([key, value]) => (key === 'file' ? value : []));
    return {
      use: 'read',
      args: { ...Object.fromEntries(texts), file: files.length > 1 ? files : files[0] },
      inputs: {},
    };
  }
  const links = Object.entries(inputs).flatMap(([port, source]) => {
    const link = linkOf(source);
    return link ? [[port, { step: link.step, port: link.port }]] : [];
  });
  return {
    use: !file ? entry.id : entry.kind === 'importer' ? 'read' : 'write',
    args: { ...place, ...Object.fromEntries(changed) },
    inputs: Object.fromEntries(links),
  };
}
