import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import { type Entry, type Registry, shortId } from '../registry/registry.js';
import { listOf } from '../registry/schema-text.js';
import type { Scope, Slot } from './plan.js';

/** The objects that a reference names: `@NAME`, `@NAME.port`, or the newest `@port`. */
export function slotsNamed({ slots }: Scope, reference: string): Slot[] {
  const [name, port] = reference.split('.', 2);
  const named = slots.filter((slot) => slot.name === name && (port === undefined || slot.port === port));
  const found = named.length > 0 ? named : slots.filter((slot) => slot.port === reference).slice(-1);
  if (found.length > 0) return found;
  const names = [...new Set(slots.map((slot) => slot.name ?? slot.port))];
  const known = names.length > 0 ? `The names so far: ${names.join(', ')}.` : 'Name one with "as NAME" after its step.';
  throw new UsageError(`No object is called "${reference}".${didYouMean(reference, names)}\n${known}`);
}

/** The first of some objects that fits an input, directly if any does. */
export function fittingSlot(registry: Registry, slots: readonly Slot[], type: string): Slot | undefined {
  const routes = slots.map((slot) => registry.route(slot.lineage, type)?.length ?? Number.POSITIVE_INFINITY);
  const shortest = Math.min(...routes);
  return Number.isFinite(shortest) ? slots[routes.indexOf(shortest)] : undefined;
}

export function wrongType(port: string, type: string, what: string, slots: readonly Slot[]): UsageError {
  const actual = listOf(
    slots.map(({ lineage }) => withArticle(lineage[0])),
    'and',
  );
  return new UsageError(`The input "${port}" takes ${withArticle(type)}, but ${what} is ${actual}.`);
}

/** Gives each input that is not yet bound the newest object that fits it; no object goes to two inputs. */
export function bindRest(
  registry: Registry,
  entry: Entry,
  scope: Scope,
  bound: ReadonlyMap<string, Slot>,
  declined: readonly string[],
): Map<string, Slot> {
  const candidates = newestFirst(scope);
  const fitting = (port: string, taken: ReadonlyMap<string, Slot>): Slot[] => {
    const used = [...taken.values()].map(({ source }) => source);
    const fits = candidates.filter(
      (slot) => !used.includes(slot.source) && registry.route(slot.lineage, entry.inputs[port]),
    );
    // The outputs of one step are equally new, so among them a direct fit wins.
    const best = fittingSlot(
      registry,
      fits.filter((slot) => isSameStep(slot, fits[0])),
      entry.inputs[port],
    );
    return best ? [best, ...fits.filter((slot) => slot !== best)] : [];
  };
  // An earlier input yields its choice when a later one would be left with nothing.
  const assign = (ports: string[], taken: Map<string, Slot>): Map<string, Slot> | undefined => {
    if (ports.length === 0) return taken;
    for (const slot of fitting(ports[0], taken).slice(0, ports.length)) {
      const result = assign(ports.slice(1), new Map(taken).set(ports[0], slot));
      if (result) return result;
    }
    return undefined;
  };
  const open = Object.keys(entry.inputs).filter((port) => !bound.has(port) && !declined.includes(port));
  const required = open.filter((port) => !entry.optional?.includes(port));
  const result = assign(required, new Map(bound));
  if (!result) {
    const port = required.find((_, index) => !assign(required.slice(0, index + 1), new Map(bound))) as string;
    throw missingInput(registry, entry, port, candidates, fitting(port, new Map()).length > 0);
  }
  for (const port of open) {
    const [slot] = result.has(port) ? [] : fitting(port, result);
    if (slot) result.set(port, slot);
  }
  return result;
}

/** The objects that an unbound input may take, in order of preference. */
export function newestFirst({ slots }: Scope): Slot[] {
  const offered = slots.filter(({ lineage }) => lineage[0] !== WrittenFile.typeId);
  const steps: Slot[][] = [];
  for (const slot of offered) {
    if (steps[0] && isSameStep(steps[0][0], slot)) steps[0].push(slot);
    else steps.unshift([slot]);
  }
  return steps.flat().sort((a, b) => Number(a.fallback ?? false) - Number(b.fallback ?? false));
}

export function isSameStep(a: Slot, b: Slot): boolean {
  if ('node' in a.source) return 'node' in b.source && a.source.node === b.source.node;
  return a === b || (a.name !== undefined && a.name === b.name);
}

function missingInput(
  registry: Registry,
  entry: Entry,
  port: string,
  there: readonly Slot[],
  taken: boolean,
): UsageError {
  const type = entry.inputs[port];
  const gives = ({ outputs }: Entry): boolean =>
    Object.values(outputs).some((made) => registry.route(registry.lineage(made), type));
  const needsOne = ({ inputs }: Entry): boolean =>
    Object.values(inputs).some((input) => registry.route(registry.lineage(input), type));
  const makers = registry
    .steps()
    .filter((step) => gives(step) && !needsOne(step) && step.kind !== 'view' && step.kind !== 'converter');
  const canRun = ({ inputs, optional = [] }: Entry): boolean =>
    Object.entries(inputs).every(
      ([name, input]) => optional.includes(name) || there.some(({ lineage }) => registry.route(lineage, input)),
    );
  const all = makers.filter(({ kind }) => kind !== 'importer');
  const isOneStepAway = all.some((step) => canRun(step) && Object.keys(step.inputs).length > 0);
  const steps = (isOneStepAway ? all.filter(canRun) : all).map(({ id }) => id);
  const extensions = [
    ...new Set(makers.filter(({ kind }) => kind === 'importer').map(({ extensions = [] }) => extensions[0])),
  ];
  const cures = [
    steps.length > 0 && `Put a step before it that makes one: ${steps.slice(0, 12).join(', ')}.`,
    extensions.length > 0 &&
      `${steps.length > 0 ? 'Or read' : 'Read'} one first, or name its file: ${port}=FILE (${extensions.join(', ')}).`,
  ];
  const problem = taken ? 'another input has taken the only one' : 'nothing before it gives one';
  return new UsageError(
    [`The input "${port}" needs ${withArticle(type)}, and ${problem}.`, ...cures.filter(Boolean)].join('\n'),
  );
}

export function withArticle(typeId: string): string {
  if (typeId === 'Anything') return 'an object';
  const name = shortId(typeId);
  return `${/^[AEIOU]/i.test(name) ? 'an' : 'a'} ${name}`;
}
