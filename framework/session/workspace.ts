import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { Table } from '../../sdk/plugin/table.js';
import { applyEdit } from '../document/commands.js';
import {
  emptyDocument,
  freeName,
  type Ref,
  type StepList,
  SWEEP,
  type WorkflowDocument,
} from '../document/document.js';
import { plannedSteps } from '../document/planned-steps.js';
import { textOf } from '../document/step-text.js';
import type { Item, WorkspaceData } from '../document/workspace-file.js';
import { fileIn } from '../files/file-errors.js';
import { InputGuard } from '../files/input-guard.js';
import { firstOf, type Registry } from '../registry/registry.js';
import type { Engine } from '../runtime/engine.js';
import type { Scheduler } from '../runtime/scheduler.js';
import { slotsNamed } from '../workflow/bind-inputs.js';
import type { StepSyntax } from '../workflow/chain.js';
import { type Scope, type Source, sharedSlots, slotOf } from '../workflow/plan.js';

/** The shell's document, which has the steps that succeeded, and their objects, oldest first. */
export class Workspace implements WorkspaceData {
  items: readonly Item[];
  private document: WorkflowDocument;

  constructor({ items, steps }: WorkspaceData = { items: [], steps: [] }) {
    this.items = items;
    this.document = { ...emptyDocument('shell'), steps };
  }

  get steps(): StepList {
    return this.document.steps;
  }

  /** A step as it was typed. */
  textOf(name: string): string {
    const [step] = this.steps.filter((each) => each.name === name);
    return step.text ?? textOf(step);
  }

  scope(items: readonly Item[] = this.items): Scope {
    const slots = items.map(({ value, port, name, fallback }) => ({
      ...slotOf(value, port, name, this.textOf(name)),
      fallback,
    }));
    const writes = this.steps.filter(({ use }) => use === 'write');
    const writtenNames = writes.flatMap(({ inputs }) => Object.values(inputs).map(({ step }) => step));
    // A report has no named input, and holds all that came before it.
    const reportAt = this.steps.findLastIndex((step) => writes.includes(step) && Object.keys(step.inputs).length === 0);
    writtenNames.push(...this.steps.slice(0, reportAt + 1).map(({ name }) => name));
    return {
      slots,
      steps: this.steps.flatMap((step) => (writes.includes(step) ? [] : this.textOf(step.name))),
      plugins: this.steps.flatMap(({ use }) => (use === SWEEP ? [] : use)),
      written: slots.filter(({ name = '' }) => writtenNames.includes(name)),
    };
  }

  /** Keeps later lines from replacing a file that an earlier one read, unless Sluice wrote that file in the first place. */
  guard(registry: Registry, cwd: string): InputGuard {
    const guard = new InputGuard();
    const written = new Set<unknown>();
    for (const { use, args } of this.steps) {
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

  /** Takes exact names only, since nothing brings an object back. */
  drop(words: readonly string[]): void {
    const names = words.map((word) => word.replace(/^@/, ''));
    const known = this.items.map(({ name }) => name);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new UsageError(`No object is called "${unknown}".${didYouMean(unknown, known)}`);
    this.items = this.items.filter(({ name }) => !names.includes(name));
  }

  /** Adds what a line made, also if a later step of it failed, and gives the new objects. A name that is used again passes to them. */
  async keep(engine: Engine, scheduler: Scheduler, written: readonly StepSyntax[]): Promise<Item[]> {
    const { plan } = scheduler;
    const renames = new Map<string, string>();
    const refOf = (value: object): Ref | undefined => {
      const item = this.items.findLast((each) => each.value === value);
      return item && { step: renames.get(item.name) ?? item.name, port: item.port };
    };
    const isAvailable = (source: Source): boolean => scheduler.isAvailable(source);
    for (const { name, source } of sharedSlots(plan.branches)) {
      if (name && 'node' in source && isAvailable(source) && this.steps.some((step) => step.name === name))
        renames.set(name, freeName([...this.steps, ...written], `${name}-`));
    }
    const planned = plannedSteps(plan, written, { steps: this.steps, refOf }, isAvailable);
    const steps = [...planned.values()];
    const made = [...planned].flatMap(([node, { name, use, outputs }]) =>
      Object.keys(use === 'write' ? {} : outputs).map(
        (port): Item => ({ name, port, value: scheduler.value({ node, port }), fallback: node.implied }),
      ),
    );
    if (plan.swept) {
      const name = freeName([...this.steps, ...steps, ...written], SWEEP);
      steps.push({
        name,
        use: SWEEP,
        args: { text: plan.text },
        inputs: {},
        outputs: { sweep: Table.typeId },
        unbound: [],
      });
      made.push({ name, port: 'sweep', value: scheduler.value(plan) });
    }
    ({ document: this.document } = await applyEdit(
      this.document,
      { op: 'append', steps, renames },
      { engine, author: '' },
    ));
    this.items = [...this.items.filter((item) => !renames.has(item.name)), ...made];
    return made;
  }
}
