// The workflow that the shell, workflow files and the workbench all edit. The page uses this file too, so it imports no code.
import type { Args } from '../runtime/call.js';

/** An object, by the step that makes it. */
export interface Ref {
  readonly step: string;
  readonly port: string;
}

export interface DocumentStep {
  readonly name: string;
  /** A plugin's id, `read`, `write` or `sweep`. */
  readonly use: string;
  readonly args: Args;
  /** Each stands for that object after all its filters. */
  readonly inputs: Readonly<Record<string, Ref>>;
  /** Type ids by port. */
  readonly outputs: Readonly<Record<string, string>>;
  /** The optional inputs that it goes without. */
  readonly unbound: readonly string[];
  /** A filter makes no object of its own. It changes its one input, for every step and view that takes that. */
  readonly isFilter?: boolean;
  readonly isOff?: boolean;
  /** As it was typed in the shell. */
  readonly text?: string;
  /** The workspace or workflow file that it was opened from. */
  readonly from?: string;
  /** Whether that workspace has its objects, which then stand for its result. */
  readonly isSaved?: boolean;
}

/** Each step comes after those whose objects it takes. */
export type StepList = readonly DocumentStep[];

/** What one edit did to each step that it touched. `index` is the step's place while it is there. */
export interface Change {
  /** The browser tab that made it; empty for the command line and for programs. */
  readonly author: string;
  readonly steps: readonly { readonly index: number; readonly before?: DocumentStep; readonly after?: DocumentStep }[];
  /** The step whose slider made it. Its next move joins this change. */
  readonly slid?: string;
}

/** By object: its open tab, and each view's settings. */
export type ViewChoices = Readonly<
  Record<string, { readonly view?: string; readonly settings?: Readonly<Record<string, Args>> }>
>;

export interface OnShow {
  readonly object?: Ref;
  readonly choices: ViewChoices;
}

/** A document never changes: each edit makes another, with the next revision. */
export interface WorkflowDocument {
  readonly id: string;
  readonly revision: number;
  /** Empty until its user gives one. */
  readonly name: string;
  readonly steps: StepList;
  /** By name, the revision that last changed a step. */
  readonly changedAt: Readonly<Record<string, number>>;
  /** The steps that were cancelled. They run again only when they are changed or retried. */
  readonly cancelled: readonly string[];
  /** The changes that can be undone, and those that can be redone, each with the nearest last. */
  readonly done: readonly Change[];
  readonly undone: readonly Change[];
  /** What a page shows whose address names nothing. */
  readonly bookmark: OnShow;
}

/** The key, among a user's documents, of the one that the command line opens files in. */
export const MAIN = 'main';

/** The `use` of a sweep's table. It can be shown, and not run again. */
export const SWEEP = 'sweep';

export function emptyDocument(id: string): WorkflowDocument {
  return {
    id,
    revision: 0,
    name: '',
    steps: [],
    changedAt: {},
    cancelled: [],
    done: [],
    undone: [],
    bookmark: { choices: {} },
  };
}

/** What a list calls it: its name, or else the files that it reads. */
export function titleOf({ name, steps }: Pick<WorkflowDocument, 'name' | 'steps'>): string {
  const files = new Set(steps.flatMap(({ use, args, from }) => from ?? (use === 'read' ? String(args.file) : [])));
  return name || [...files].join(', ') || 'Untitled';
}

export const refKey = ({ step, port }: Ref): string => `${step}.${port}`;

export const firstObjectOf = ({ name, outputs }: DocumentStep): Ref => ({ step: name, port: Object.keys(outputs)[0] });

export function withInputs(step: DocumentStep, replace: (input: Ref) => Ref): DocumentStep {
  return {
    ...step,
    inputs: Object.fromEntries(Object.entries(step.inputs).map(([port, input]) => [port, replace(input)])),
  };
}

/** As plain steps: each filter right after its object, and each input from the last filter that is on. */
export function flatten(all: StepList): { steps: DocumentStep[]; topOf(object: Ref): Ref } {
  const tops = new Map<string, Ref>();
  const topOf = (object: Ref): Ref => tops.get(refKey(object)) ?? object;
  const steps: DocumentStep[] = [];
  for (const step of all.filter(({ isFilter }) => !isFilter)) {
    steps.push(withInputs(step, topOf));
    for (const filter of filtersOf(all, step.name).filter(({ isOff }) => !isOff)) {
      steps.push({ ...withInputs(filter, topOf), isFilter: false });
      tops.set(refKey(Object.values(filter.inputs)[0]), firstObjectOf(filter));
    }
  }
  return { steps, topOf };
}

export function filtersOf<Step extends DocumentStep>(steps: readonly Step[], name: string): Step[] {
  return steps.filter(({ isFilter, inputs }) => isFilter && Object.values(inputs)[0].step === name);
}

/** Every object, oldest first. */
export function objectsOf(steps: StepList): Ref[] {
  return steps.flatMap(({ name, outputs, isFilter }) =>
    isFilter ? [] : Object.keys(outputs).map((port) => ({ step: name, port })),
  );
}

/** An object, and then those that it was made from, nearest first. */
export function ancestryOf(steps: StepList, object: Ref): Ref[] {
  const found = new Map([[refKey(object), object]]);
  for (const { step } of found.values()) {
    for (const input of Object.values(steps.find(({ name }) => name === step)?.inputs ?? {}))
      found.set(refKey(input), input);
  }
  return [...found.values()];
}

/** Whether an object is a part of another of its type that was reached through a result, as the deviating cases of a log are. */
export function isDrillDown(steps: StepList, object: Ref): boolean {
  const stepOf = ({ step }: Ref): DocumentStep | undefined => steps.find(({ name }) => name === step);
  const typeOf = (each: Ref): string | undefined => stepOf(each)?.outputs[each.port];
  const direct = Object.values(stepOf(object)?.inputs ?? {}).filter((input) => typeOf(input) === typeOf(object));
  if (direct.length > 0) return direct.some((input) => isDrillDown(steps, input));
  return ancestryOf(steps, object)
    .slice(1)
    .some((each) => typeOf(each) === typeOf(object));
}

/** The steps that an object was made by, with their filters, first to last. */
export function stepsBehind<Step extends DocumentStep>(steps: readonly Step[], object: Ref): Step[] {
  const names = ancestryOf(steps, object).map(({ step }) => step);
  return steps.filter(({ name, isFilter, inputs }) => names.includes(isFilter ? Object.values(inputs)[0].step : name));
}

/** Without the steps that `isGone` picks, and without all that need them. */
export function without(steps: StepList, isGone: (step: DocumentStep) => boolean): StepList {
  const gone = new Set<string>();
  for (const step of steps)
    if (isGone(step) || Object.values(step.inputs).some((input) => gone.has(input.step))) gone.add(step.name);
  return steps.filter((step) => !gone.has(step.name));
}

export function renamed(steps: StepList, from: string, to: string): StepList {
  const nameFor = (name: string): string => (name === from ? to : name);
  return steps.map((step) => ({
    ...withInputs(step, (input) => ({ ...input, step: nameFor(input.step) })),
    name: nameFor(step.name),
  }));
}

export function freeName(steps: readonly { readonly name?: string }[], stem: string): string {
  let count = 1;
  while (steps.some(({ name }) => name === `${stem}${count}`)) count++;
  return `${stem}${count}`;
}

/** Whether no name is there twice, and every input is an object of an earlier step. */
export function isWhole(steps: StepList): boolean {
  const earlier = new Map<string, DocumentStep>();
  return steps.every((step) => {
    const inputs = Object.values(step.inputs);
    const isBound = inputs.every((input) => Object.hasOwn(earlier.get(input.step)?.outputs ?? {}, input.port));
    return (
      isBound && !(step.isFilter && inputs.length === 0) && !earlier.has(step.name) && earlier.set(step.name, step)
    );
  });
}
