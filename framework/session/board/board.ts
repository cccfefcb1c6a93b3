// The workbench's state is a workflow, called its board. A board never changes: each edit makes another.
import { Anything } from '../../../sdk/plugin/object-type.js';
import { type Entry, firstOf } from '../../registry/registry.js';
import type { Args } from '../../runtime/call.js';

/** An object, by the step that makes it. */
export interface Ref {
  readonly step: string;
  readonly port: string;
}

export interface BoardStep {
  readonly name: string;
  /** A plugin's id, or `read`. */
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
}

export type Board = readonly BoardStep[];

export const refKey = ({ step, port }: Ref): string => `${step}.${port}`;

/** The board as plain steps: each filter right after its object, and each input from the last filter that is on. */
export function flatten(board: Board): { steps: BoardStep[]; topOf(object: Ref): Ref } {
  const tops = new Map<string, Ref>();
  const topOf = (object: Ref): Ref => tops.get(refKey(object)) ?? object;
  const bound = (step: BoardStep): BoardStep => ({
    ...step,
    inputs: Object.fromEntries(Object.entries(step.inputs).map(([port, object]) => [port, topOf(object)])),
  });
  const steps: BoardStep[] = [];
  for (const step of board.filter(({ isFilter }) => !isFilter)) {
    steps.push(bound(step));
    for (const filter of filtersOf(board, step.name).filter(({ isOff }) => !isOff)) {
      steps.push(bound(filter));
      tops.set(refKey(Object.values(filter.inputs)[0]), { step: filter.name, port: Object.keys(filter.outputs)[0] });
    }
  }
  return { steps, topOf };
}

export function filtersOf(board: Board, name: string): BoardStep[] {
  return board.filter(({ isFilter, inputs }) => isFilter && Object.values(inputs)[0].step === name);
}

/** Every object of the board, oldest first. */
export function objectsOf(board: Board): Ref[] {
  return board.flatMap(({ name, outputs, isFilter }) =>
    isFilter ? [] : Object.keys(outputs).map((port) => ({ step: name, port })),
  );
}

/** An object, and then those that it was made from, nearest first. */
export function ancestryOf(board: Board, object: Ref): Ref[] {
  const found = new Map([[refKey(object), object]]);
  for (const { step } of found.values()) {
    for (const input of Object.values(board.find(({ name }) => name === step)?.inputs ?? {}))
      found.set(refKey(input), input);
  }
  return [...found.values()];
}

/** The board without a step, and without all that needs it. */
export function without(board: Board, name: string): Board {
  const gone = new Set([name]);
  for (const step of board) if (Object.values(step.inputs).some((input) => gone.has(input.step))) gone.add(step.name);
  return board.filter((step) => !gone.has(step.name));
}

export function freeName(board: Board, stem: string): string {
  let count = 1;
  while (board.some(({ name }) => name === `${stem}${count}`)) count++;
  return `${stem}${count}`;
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
