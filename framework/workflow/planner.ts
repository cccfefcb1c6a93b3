import { basename } from 'node:path';
import { isSluiceError, UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { Table, Tabular } from '../../sdk/plugin/table.js';
import { MissingParameter } from '../registry/params.js';
import type { Origin, Registry } from '../registry/registry.js';
import { type Chosen, hostArgument, plainText, stepText } from './arguments.js';
import { fittingSlot, slotsNamed, withArticle } from './bind-inputs.js';
import { type BoundStep, bindStep } from './bind-step.js';
import { MAX_BRANCHES, type StepSyntax, tooManyBranches } from './chain.js';
import { NodeFactory } from './node-factory.js';
import {
  type Branch,
  EMPTY_SCOPE,
  nodesOf,
  type Plan,
  type PlanNode,
  type Scope,
  type Slot,
  type Source,
  sharedSlots,
} from './plan.js';
import { quote } from './words.js';

/** Steps to plan, and what they start from. */
export interface Steps {
  readonly text: string;
  readonly steps: readonly StepSyntax[];
  readonly scope?: Scope;
  /** The package of the plugin that calls them. */
  readonly caller?: Origin;
  /** What it gives, if not the last step's outputs. */
  readonly outputs?: readonly DeclaredOutput[];
}

/** An output port of a workflow file. */
export interface DeclaredOutput {
  readonly port: string;
  readonly type: string;
  readonly reference: string;
  readonly place: string;
}

/** Type-checks steps and turns them into a graph. It looks at the start of each file, and runs nothing. */
export async function makePlan(
  registry: Registry,
  { text, steps, scope = EMPTY_SCOPE, outputs, caller }: Steps,
  cwd: string | undefined,
): Promise<Plan> {
  const sweeps = steps.flatMap(({ args }) => args.filter(({ swept }) => swept));
  if (sweeps.reduce((count, { choices }) => count * choices.length, 1) > MAX_BRANCHES) throw tooManyBranches();
  const swept = sweeps.length > 0;
  let end = steps.length;
  while (swept && isJoin(steps[end - 1])) end--;

  const factory = new NodeFactory(registry, cwd, caller);
  const branches: Branch[] = [];
  // Depth first, so that one branch is done, and its objects are freed, before the next begins.
  const extend = async (branch: Branch): Promise<void> => {
    const step = steps[branch.nodes.length];
    if (branch.nodes.length === end)
      return void branches.push(outputs ? await withOutputs(factory, branch, outputs) : branch);
    for (const args of combinations(step)) {
      const next = await advance(factory, branch, step, args).catch((failure: Error) => {
        if (!swept || !isSluiceError(failure) || failure.exitCode !== 1) throw failure;
        branches.push({ ...branch, params: sweptParams(branch, step, args), failure });
      });
      if (next) await extend(next);
    }
  };
  await extend({ params: {}, nodes: [], outputs: {}, scope });
  checkDistinctFiles(factory.nodes, branches);
  const joins = await planJoins(factory, steps, end, branches);
  return { text, nodes: factory.nodes, branches, swept, joins };
}

async function withOutputs(factory: NodeFactory, branch: Branch, declared: readonly DeclaredOutput[]): Promise<Branch> {
  const outputs: Record<string, Source> = {};
  for (const { port, type, reference, place } of declared) {
    try {
      factory.registry.checkType(type);
      const offered = slotsNamed(branch.scope, reference);
      const slot = fittingSlot(factory.registry, offered, type);
      if (!slot)
        throw new UsageError(`"${reference}" gives ${withArticle(offered[0].lineage[0])}, not ${withArticle(type)}.`);
      outputs[port] = await factory.converted(slot, type, place, []);
    } catch (error) {
      throw isSluiceError(error) ? new UsageError(`${place}: ${error.message}`) : error;
    }
  }
  return { ...branch, outputs, nodes: [...branch.nodes, ...Object.values(outputs).flatMap(nodesOf)] };
}

/** A closing `write` with no `{key}` in its name takes all the branches together. */
function isJoin({ id, args }: StepSyntax): boolean {
  if (id !== 'write' || args.some(({ swept, choices }) => swept || 'reference' in choices[0])) return false;
  return !PLACEHOLDER.test(hostArgument(combinations({ args })[0], 'file') ?? '');
}

async function planJoins(
  factory: NodeFactory,
  steps: readonly StepSyntax[],
  end: number,
  branches: Branch[],
): Promise<PlanNode[]> {
  const lineage = [Table.typeId, Tabular.typeId];
  const table: Slot = { port: 'sweep', lineage, source: { branches }, step: '' };
  const texts = steps.slice(0, end).map(sweepText);
  const joins: PlanNode[] = [];
  for (const step of steps.slice(end)) {
    const start = {
      params: {},
      nodes: [],
      outputs: {},
      scope: { slots: [...sharedSlots(branches), table], steps: texts },
    };
    const attempt = async (slots: Slot[]): Promise<Branch> =>
      advance(factory, { ...start, scope: { ...start.scope, slots } }, { ...step, after: [] }, combinations(step)[0]);
    const { nodes } = await attempt(start.scope.slots).catch((error: Error) => {
      throw /The input ".*" needs/.test(error.message) ? overwritten(step, branches) : error;
    });
    const takesTable = Object.values(nodes[0].inputs).some((source) => 'scope' in source || 'branches' in source);
    if (!takesTable) throw overwritten(step, branches);
    joins.push(nodes[0]);
  }
  return joins;
}

function sweepText({ id, args, name }: StepSyntax): string {
  const words = args.map(({ key, choices, swept }) => {
    const values = choices.map((given) => ('reference' in given ? plainText(given) : quote(plainText(given))));
    return `${key ? `${key}=` : ''}${swept ? `{${values.join(',')}}` : values[0]}`;
  });
  return [id, ...words, ...(name ? ['as', name] : [])].join(' ');
}

function combinations({ args }: Pick<StepSyntax, 'args'>): Chosen[][] {
  return args.reduce<Chosen[][]>(
    (heads, { choices, ...rest }) => heads.flatMap((head) => choices.map((given) => [...head, { ...rest, given }])),
    [[]],
  );
}

async function advance(factory: NodeFactory, branch: Branch, step: StepSyntax, args: Chosen[]): Promise<Branch> {
  const label = step.place ? `${step.place} (${step.id})` : step.id;
  const text = stepText(step.id, args, step.name);
  const { scope, nodes } = branch;
  const after = step.after.map((index) => nodes[index]);
  const fileName = (pattern: string): string => fillName(pattern, branch, args);
  const request = { id: step.id, args, label, text, scope, after, earlier: nodes, fileName };
  const bound = await bindStep(factory, request).catch((error: unknown) => {
    if (error instanceof MissingParameter) error.step = step;
    if (isSluiceError(error)) error.message = `${label}: ${error.message}`;
    throw error;
  });
  const made = factory.slotsOf(bound.node, step.name);
  // A name that is used again passes to the new object.
  const kept = scope.slots.map((slot) => (step.name && slot.name === step.name ? { ...slot, name: undefined } : slot));
  return {
    params: sweptParams(branch, step, args, bound),
    nodes: [...nodes, bound.node],
    outputs: Object.fromEntries(made.map(({ port, source }) => [port, source])),
    scope: { slots: [...kept, ...bound.read, ...made], steps: [...scope.steps, text] },
  };
}

function sweptParams(branch: Branch, step: StepSyntax, args: Chosen[], bound?: BoundStep): Record<string, unknown> {
  const params = { ...branch.params };
  for (const argument of args.filter(({ swept }) => swept)) {
    const key = bound?.keys.get(argument) ?? argument.key ?? 'file';
    let name = key;
    for (let count = 2; Object.hasOwn(params, name); count++) name = `${key}${count}`;
    params[name] =
      bound && step.id !== 'write' && Object.hasOwn(bound.node.params, key)
        ? bound.node.params[key]
        : plainText(argument.given);
  }
  return params;
}

const PLACEHOLDER = /\{([A-Za-z_][\w-]*)\}/;

/** Replaces `{key}` by that parameter's value. A file's name stands without its folder and extensions. */
function fillName(pattern: string, { params, nodes }: Branch, own: readonly Chosen[]): string {
  const values: Record<string, unknown> = {};
  for (const node of nodes)
    Object.assign(values, node.params, node.entry.kind === 'importer' && { file: node.file?.name });
  for (const { key, given } of own) if (key && key !== 'file') values[key] = plainText(given);
  Object.assign(values, params);
  const files = nodes.flatMap((node) => [
    node,
    ...Object.values(node.inputs).flatMap((input) => ('node' in input ? [input.node] : [])),
  ]);
  return pattern.replace(new RegExp(PLACEHOLDER, 'g'), (whole, key: string) => {
    if (Object.hasOwn(values, key)) {
      const text = plainText({ value: Array.isArray(values[key]) ? values[key].join(',') : values[key] });
      const isFile = files.some(({ file }) => file?.name === text);
      return (isFile ? basename(text).replace(/(?<=.)(\.[^.]+)?(\.gz|\.zip)?$/i, '') : text).replace(
        /[/\\:*?"<>|\p{Cc}]|^\.+$/gu,
        '_',
      );
    }
    if (Object.keys(params).length === 0) return whole;
    throw new UsageError(`No parameter fills ${whole} in "${pattern}".${didYouMean(key, Object.keys(values))}`);
  });
}

function checkDistinctFiles(nodes: readonly PlanNode[], branches: readonly Branch[]): void {
  const writers = new Map<string, PlanNode>();
  for (const node of nodes) {
    if (node.entry.kind !== 'exporter' || !node.file) continue;
    const earlier = writers.get(node.file.path);
    if (earlier && !node.after.includes(earlier)) throw overwritten(node, branches);
    writers.set(node.file.path, node);
  }
}

function overwritten(step: StepSyntax | PlanNode, branches: readonly Branch[]): UsageError {
  const label = 'label' in step ? step.label : `${step.place} (${step.id})`;
  const keys = Object.keys(branches[0].params).map((key) => `{${key}}`);
  const cure =
    'label' in step && keys.every((key) => step.text.includes(key))
      ? 'Sweep over values that give different names (a swept file gives its name without folder and extension)'
      : `Put ${keys.join(' and ')} in its name`;
  return new UsageError(
    `${label}: Several branches of the sweep would write the same file.\n${cure}, or write .csv or .html for one table of all branches.`,
  );
}
