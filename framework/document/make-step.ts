// Turns a click into a step: it binds the inputs and type-checks, and runs nothing.
import { UsageError } from '../../sdk/plugin/errors.js';
import type { RequestInfo } from '../../sdk/plugin/hooks.js';
import { Anything } from '../../sdk/plugin/object-type.js';
import { Results } from '../../sdk/plugin/results.js';
import { type Entry, firstOf, type Registry } from '../registry/registry.js';
import type { Args } from '../runtime/call.js';
import type { Engine } from '../runtime/engine.js';
import { withArticle } from '../workflow/bind-inputs.js';
import { callSyntax, type StepSyntax } from '../workflow/chain.js';
import type { PlanNode } from '../workflow/plan.js';
import {
  ancestryOf,
  type DocumentStep,
  freeName,
  isDrillDown,
  objectsOf,
  type Ref,
  refKey,
  type StepList,
} from './document.js';

export interface NewStep {
  readonly use: string;
  readonly args?: Args;
  /** The object that it takes if it can. */
  readonly on?: Ref;
  /** Inputs that the user chose; `null` goes without an optional one. */
  readonly inputs?: Readonly<Record<string, Ref | null>>;
  /** An optional input that takes the best object, as a required one does. */
  readonly wants?: string;
  /** Makes a new object even with a step that could be a filter. */
  readonly apart?: boolean;
}

export function lineageOn(registry: Registry, steps: StepList, { step, port }: Ref): string[] {
  const outputs = steps.find(({ name, isFilter }) => name === step && !isFilter)?.outputs ?? {};
  if (!Object.hasOwn(outputs, port)) throw new UsageError(`There is no object ${step}.${port} any more.`);
  return registry.lineage(outputs[port]);
}

/** For each input, the objects that fit it: the one on show first, then those that it was made from, then the newest, and drill-downs last. */
export function candidatesFor(registry: Registry, steps: StepList, use: string, on?: Ref): Record<string, Ref[]> {
  const others = [...(on ? ancestryOf(steps, on).slice(1) : []), ...objectsOf(steps).reverse()];
  const all = [...(on ? [on] : []), ...others.filter((each) => !isDrillDown(steps, each)), ...others];
  const objects = [...new Map(all.map((object) => [refKey(object), object])).values()];
  const ports =
    use === 'read' ? [] : Object.entries(registry.get(use).inputs).filter(([, type]) => type !== Results.typeId);
  return Object.fromEntries(
    ports.map(([port, type]) => [
      port,
      objects.filter((object) => registry.route(lineageOn(registry, steps, object), type)),
    ]),
  );
}

/** An optional input is bound, and a drill-down is taken, only if it is the object on show or the user asks. */
export function chooseInputs(
  registry: Registry,
  steps: StepList,
  { use, on, wants, inputs = {} }: NewStep,
): Record<string, Ref | null> {
  const optional = ((use !== 'read' && registry.get(use).optional) || []).filter((port) => port !== wants);
  const chosen: Record<string, Ref | null> = {};
  for (const [port, objects] of Object.entries(candidatesFor(registry, steps, use, on))) {
    const taken = Object.values({ ...inputs, ...chosen }).flatMap((object) => (object ? refKey(object) : []));
    const free = objects.filter((object) => !taken.includes(refKey(object)));
    const isOn = (object: Ref): boolean => on !== undefined && refKey(object) === refKey(on);
    const best = free.find((object) => isOn(object) || !(optional.includes(port) || isDrillDown(steps, object)));
    chosen[port] = Object.hasOwn(inputs, port) ? inputs[port] : (best ?? null);
  }
  return chosen;
}

/** The step as the planner takes it. */
export function syntaxOf({ name, use, args, inputs, unbound }: Omit<DocumentStep, 'outputs'>): StepSyntax {
  const ports = [...Object.keys(inputs), ...unbound];
  const syntax = callSyntax(use, Object.fromEntries(Object.entries(args).filter(([key]) => !ports.includes(key))));
  const bound = ports.map((key) => ({
    key,
    choices: [unbound.includes(key) ? { text: '' } : { reference: refKey(inputs[key]) }],
  }));
  return { ...syntax, name, args: [...syntax.args, ...bound] };
}

/** Whether a plugin gives one object of the type that it takes, and needs nothing else. */
export function canFilter({ kind, inputs, optional = [], outputs }: Entry): boolean {
  const required = Object.keys(inputs).filter((port) => !optional.includes(port));
  const type = inputs[required[0]];
  return (
    kind === 'transformer' &&
    required.length === 1 &&
    Object.keys(outputs).length === 1 &&
    firstOf(outputs) === type &&
    type !== Anything.typeId
  );
}

/** The arguments that name a step's inputs, for the parameters that ask for that. A plugin cannot know an object's file. */
export function inputNames(steps: StepList, params: Entry['params'] | undefined, inputs: DocumentStep['inputs']): Args {
  const asking = Object.entries(params?.properties ?? {}).flatMap(([name, { nameOf }]) =>
    typeof nameOf === 'string' ? [{ name, object: inputs[nameOf] }] : [],
  );
  const nameOf = (object: Ref): string => {
    const reader = ancestryOf(steps, object)
      .map(({ step }) => steps.find(({ name }) => name === step))
      .find((step) => step?.use === 'read');
    return !reader
      ? object.step
      : reader.name === object.step
        ? String(reader.args.file)
        : `${object.step} of ${reader.args.file}`;
  };
  return asking.every(({ object }) => object)
    ? Object.fromEntries(asking.map(({ name, object }) => [name, nameOf(object)]))
    : {};
}

export async function makeStep(
  engine: Engine,
  steps: StepList,
  wanted: NewStep,
  request?: RequestInfo,
): Promise<DocumentStep> {
  const { registry } = engine;
  const { use, args = {} } = wanted;
  const entry =
    use === 'read'
      ? undefined
      : await Promise.resolve()
          .then(() => registry.get(use))
          .catch((error) => engine.rethrow(error, { text: use, request }));
  if (entry?.kind === 'exporter') throw new UsageError('Use Export to write a file.');
  const chosen = Object.entries(chooseInputs(registry, steps, wanted));
  const unbound = chosen.flatMap(([port, object]) => (object ? [] : port));
  const lacking = unbound.find((port) => !entry?.optional?.includes(port));
  if (entry && lacking)
    throw new UsageError(`${use} also needs ${withArticle(entry.inputs[lacking])}. Make or open one first.`);
  const inputs = Object.fromEntries(chosen.filter((pair): pair is [string, Ref] => pair[1] !== null));

  const slots = Object.values(inputs).map((object) => ({
    ...{ name: object.step, port: object.port, step: '', source: { value: {} } },
    lineage: lineageOn(registry, steps, object),
  }));
  const plan = await engine.plan(
    { text: use, steps: [syntaxOf({ name: '', use, args, inputs, unbound })], scope: { slots, steps: [] } },
    { request },
  );
  const { outputs } = (plan.branches[0].nodes[0] as PlanNode).entry;
  const isFilter =
    !wanted.apart &&
    entry !== undefined &&
    canFilter(entry) &&
    slots.length === 1 &&
    slots[0].lineage[0] === Object.values(outputs)[0];
  return {
    name: freeName(steps, isFilter ? 'filter' : Object.keys(outputs)[0]),
    use,
    args: { ...inputNames(steps, entry?.params, inputs), ...args },
    inputs,
    outputs,
    unbound,
    isFilter,
  };
}
