// A board as the shell's journal and back, which is how it becomes a workflow file, a chain or a workspace.
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { typeOf } from '../../../sdk/plugin/object-type.js';
import type { Registry } from '../../registry/registry.js';
import { stepText } from '../../workflow/arguments.js';
import { uniqueNames } from '../step-names.js';
import type { JournalEntry, WorkspaceData } from '../workspace.js';
import { type Board, type BoardStep, canFilter, type Ref, refKey } from './board.js';

/** The `use` of a sweep's table from a workspace. It can be shown, and not run again. */
const SWEEP = 'sweep';

const isSimple = (item: unknown): boolean => typeof item === 'string' && /^[^,[][^,]*$/.test(item);

/** A step with its parameters, as a user would type it. */
export function textOf({ use, args }: Pick<BoardStep, 'use' | 'args'>): string {
  if (use === SWEEP) return String(args.text);
  const words = Object.entries(args).map(([key, value]) => ({
    key: key === 'file' ? undefined : key,
    given: { value: Array.isArray(value) && value.length > 0 && value.every(isSimple) ? value.join(',') : value },
  }));
  return stepText(use, words);
}

/** `steps` are those of a flattened board. */
export function journalOf(steps: readonly BoardStep[]): JournalEntry[] {
  return steps.map((step) => {
    const { name, use, args, inputs, unbound } = step;
    const links = Object.entries(inputs).map(([key, from]) => [
      key,
      { step: steps.findIndex((each) => each.name === from.step), port: from.port },
    ]);
    const call = {
      use,
      args: { ...args, ...Object.fromEntries(unbound.map((port) => [port, ''])) },
      inputs: Object.fromEntries(links),
    };
    return { name, text: textOf(step), call: use === SWEEP ? undefined : call };
  });
}

/** One chain. An input is named only where the newest object of its type would be another. */
export function chainOf(registry: Registry, steps: readonly BoardStep[]): string {
  const named = new Set<string>();
  const texts = steps.map((step, index) => {
    const earlier = steps.slice(0, index).reverse();
    const bindings = Object.entries(step.inputs).flatMap(([port, from]) => {
      const type = registry.all.get(step.use)?.inputs[port] ?? '';
      const fitting = earlier.flatMap(({ name, outputs }) =>
        Object.keys(outputs).flatMap((key) =>
          registry.route(registry.lineage(outputs[key]), type) ? `${name}.${key}` : [],
        ),
      );
      if (fitting[0] === refKey(from)) return [];
      named.add(from.step);
      return `${port}=@${refKey(from)}`;
    });
    return [textOf(step), ...bindings, ...step.unbound.map((port) => `${port}=`)].join(' ');
  });
  return texts
    .map((text, index) => (named.has(steps[index].name) ? `${text} as ${steps[index].name}` : text))
    .join(' | ');
}

/** A step that could be a filter becomes one where nothing else takes the object before it. */
export function boardOf(
  registry: Registry,
  { items, journal }: WorkspaceData,
): { board: Board; objects: Map<string, Outputs> } {
  const names = uniqueNames(journal);
  const kept = journal.filter(({ call }) => call?.use !== 'write');
  const links = kept.flatMap(({ call }) => Object.values(call?.inputs ?? {}));
  const [board, objects, filtered] = [[] as BoardStep[], new Map<string, Outputs>(), new Map<string, Ref>()];
  for (const [index, { text, call }] of journal.entries()) {
    if (call?.use === 'write') continue;
    const name = names[index];
    const entry =
      call?.use === 'read'
        ? registry.ofKind('importer').find(({ format }) => format === call.args.format)
        : registry.all.get(call?.use ?? '');
    const own = items.filter(({ step }) => step === index);
    const outputs = {
      ...entry?.outputs,
      ...Object.fromEntries(own.map(({ port, value }) => [port, entry?.outputs[port] ?? typeOf(value)?.typeId ?? ''])),
    };
    if (own.length === Object.keys(outputs).length)
      objects.set(name, Object.fromEntries(own.map(({ port, value }) => [port, value])));
    const given = Object.entries(call?.inputs ?? {});
    const inputs = Object.fromEntries(
      given.map(([key, { step, port }]) => [key, filtered.get(names[step]) ?? { step: names[step], port }]),
    );
    const [from] = Object.values(inputs);
    const isFilter =
      entry !== undefined &&
      canFilter(entry) &&
      given.length === 1 &&
      links.filter(({ step }) => step === given[0][1].step).length === 1 &&
      board.find((step) => step.name === from.step)?.outputs[from.port] === Object.values(outputs)[0];
    if (isFilter) filtered.set(name, from);
    const unbound = (entry?.optional ?? []).filter((port) => !Object.hasOwn(inputs, port));
    const args = Object.entries(call?.args ?? { text }).filter(([key]) => !unbound.includes(key));
    board.push({
      name,
      use: call?.use ?? SWEEP,
      args: JSON.parse(JSON.stringify(Object.fromEntries(args))),
      inputs,
      outputs,
      unbound,
      isFilter,
    });
  }
  return { board, objects };
}
