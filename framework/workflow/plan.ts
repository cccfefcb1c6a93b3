import { lineageOf, typeOf } from '../../sdk/plugin/object-type.js';
import type { Reference } from '../../sdk/plugin/reference.js';
import type { FileRef } from '../files/file-errors.js';
import type { Entry } from '../registry/registry.js';

/** Where an input comes from. */
export type Source =
  | { readonly node: PlanNode; readonly port: string }
  | { readonly value: object }
  /** Everything in a scope, as `Results`. */
  | { readonly scope: Scope; readonly references?: readonly Reference[] }
  /** The branches of a sweep, as one table. */
  | { readonly branches: readonly Branch[] };

/** One call of a plugin, with every input bound. */
export interface PlanNode {
  readonly index: number;
  readonly entry: Entry;
  /** How messages name it. */
  readonly label: string;
  /** The step as text; a converter or a file input has its own. */
  readonly text: string;
  readonly params: Readonly<Record<string, unknown>>;
  readonly inputs: Readonly<Record<string, Source>>;
  /** Steps that must succeed first, though it takes nothing from them. */
  readonly after: readonly PlanNode[];
  readonly file?: FileRef;
  readonly warning?: string;
  /** Known before the run: its file is missing, or cannot be written. */
  readonly failure?: Error;
  /** Inserted by the host: a converter, or the reading of a file input. */
  readonly implied?: boolean;
}

/** An object that later steps can take. */
export interface Slot {
  /** The `as` name of its step. */
  readonly name?: string;
  readonly port: string;
  /** Its type's id, and those of the ancestors. */
  readonly lineage: readonly string[];
  readonly source: Source;
  readonly step: string;
  /** It was read for one step's input, so others take it only when nothing else fits. */
  readonly fallback?: boolean;
}

/** What a step can see. */
export interface Scope {
  /** Oldest first. */
  readonly slots: readonly Slot[];
  readonly steps: readonly string[];
  /** The ids of the plugins that have run. */
  readonly plugins?: readonly string[];
  /** The objects that have been written to a file. */
  readonly written?: readonly Slot[];
}

export const EMPTY_SCOPE: Scope = { slots: [], steps: [] };

/** One way through the sweeps. */
export interface Branch {
  /** The swept values. */
  readonly params: Readonly<Record<string, unknown>>;
  /** Its steps, as written. */
  readonly nodes: readonly PlanNode[];
  readonly outputs: Readonly<Record<string, Source>>;
  readonly scope: Scope;
  /** Which value of its latest sweep it took, and of how many. A paired sweep takes the same. */
  readonly pick?: { readonly index: number; readonly count: number };
  /** Why it could not be planned to its end. */
  readonly failure?: Error;
}

/** The type-checked graph that a chain, a workflow file and a call all become. */
export interface Plan {
  readonly text: string;
  /** Each after all that it needs. */
  readonly nodes: readonly PlanNode[];
  readonly branches: readonly Branch[];
  readonly swept: boolean;
  /** The steps that write all branches as one table. */
  readonly joins: readonly PlanNode[];
}

export function slotOf(value: object, port: string, name?: string, step = ''): Slot {
  return { name, port, lineage: lineageOf(typeOf(value) ?? {}), source: { value }, step };
}

/** A scope of objects from code, by name. */
export function scopeOf(objects: Readonly<Record<string, object>>): Scope {
  return { slots: Object.entries(objects).map(([name, object]) => slotOf(object, name, name)), steps: [] };
}

/** The nodes that make a source. */
export function nodesOf(source: Source): PlanNode[] {
  if ('node' in source) return [source.node];
  if ('scope' in source) return source.scope.slots.flatMap((slot) => nodesOf(slot.source));
  return [];
}

/** The nodes that must have succeeded before this one runs. */
export function needsOf(node: PlanNode): PlanNode[] {
  return [...new Set([...node.after, ...Object.values(node.inputs).flatMap(nodesOf)])];
}

/** Whether two of the written steps could run at the same time. */
export function hasParallelSteps({ nodes, joins }: Plan): boolean {
  const written = nodes.filter((node) => !node.implied && !joins.includes(node));
  const follows = (node: PlanNode, earlier: PlanNode): boolean =>
    needsOf(node).some((need) => need === earlier || (need.implied && follows(need, earlier)));
  return written.some((node, index) => index > 0 && !follows(node, written[index - 1]));
}

/** The objects that all branches have in common: without a sweep, all. */
export function sharedSlots(branches: readonly Branch[]): Slot[] {
  return branches[0].scope.slots.filter((slot) => branches.every(({ scope }) => scope.slots.includes(slot)));
}
