import { isSluiceError, UsageError } from '../../sdk/plugin/errors.js';
import { Table, Tabular } from '../../sdk/plugin/table.js';
import { idsRunBy } from '../registry/cited.js';
import type { Origin, Registry } from '../registry/registry.js';
import { hostArgument, stepText } from './arguments.js';
import { fittingSlot, slotsNamed, withArticle } from './bind-inputs.js';
import { bindStep } from './bind-step.js';
import { checkDistinctFiles, fillName, overwritten, PLACEHOLDER } from './branch-files.js';
import { isSwept, type StepSyntax } from './chain.js';
import { type FileAccess, NodeFactory } from './node-factory.js';
import { hidePasswords } from './passwords.js';
import {
  type Branch,
  EMPTY_SCOPE,
  needsOf,
  nodesOf,
  type Plan,
  type PlanNode,
  type Scope,
  type Slot,
  type Source,
  sharedSlots,
} from './plan.js';
import { type Choice, checkBranchCount, choicesOf, sweepText, sweptParams } from './sweeps.js';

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

/** Type-checks steps and turns them into a graph. It looks at the start of each file, and runs nothing. A step's error has its `stepIndex`. */
export async function makePlan(
  registry: Registry,
  { scope = EMPTY_SCOPE, outputs, caller, ...written }: Steps,
  access: FileAccess | undefined,
): Promise<Plan> {
  const { text, steps } = hidePasswords(registry, { text: written.text, steps: written.steps });
  checkBranchCount(steps);
  const swept = steps.some(isSwept);
  let end = steps.length;
  while (swept && isJoin(steps[end - 1])) end--;

  const factory = new NodeFactory(registry, access, caller);
  const branches: Branch[] = [];
  // Depth first, so that one branch is done, and its objects are freed, before the next begins.
  const extend = async (branch: Branch): Promise<void> => {
    const step = steps[branch.nodes.length];
    if (branch.nodes.length === end)
      return void branches.push(outputs ? await withOutputs(factory, branch, outputs) : branch);
    for (const choice of choicesOf(step, branch.pick)) {
      const next = await advance(factory, branch, step, choice).catch((failure: Error) => {
        if (!swept || !isSluiceError(failure) || failure.exitCode !== 1) throw failure;
        branches.push({ ...branch, params: sweptParams(branch, step, choice), failure });
      });
      if (next) await extend(next);
    }
  };
  await extend({ params: {}, nodes: [], outputs: {}, scope });
  if (swept && !outputs) branches.splice(0, branches.length, ...withOtherLastSteps(branches, steps));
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

/** A workflow may end in several steps. Each that a sweep leads to adds its outputs, under its name. */
function withOtherLastSteps(branches: readonly Branch[], steps: readonly StepSyntax[]): Branch[] {
  return branches.map((branch) => {
    const [swept, needed] = [new Set<PlanNode>(), new Set<PlanNode>()];
    const follows = (node: PlanNode): boolean =>
      swept.has(node) || needsOf(node).some((need) => swept.has(need) || (need.implied && follows(need)));
    for (const [index, node] of branch.nodes.entries()) if (isSwept(steps[index]) || follows(node)) swept.add(node);
    for (const node of branch.nodes) for (const need of needsOf(node)) needed.add(need);
    for (const node of needed) for (const need of needsOf(node)) needed.add(need);
    const outputs = { ...branch.outputs };
    for (const [index, node] of branch.nodes.slice(0, -1).entries()) {
      if (!swept.has(node) || needed.has(node)) continue;
      const ports = Object.keys(node.entry.outputs);
      const { name = node.entry.id } = steps[index];
      for (const port of ports)
        outputs[ports.length > 1 || name in outputs ? `${name}.${port}` : name] = { node, port };
    }
    return { ...branch, outputs };
  });
}

/** A closing `write` with no `{key}` in its name takes all the branches together. */
function isJoin(step: StepSyntax): boolean {
  if (step.id !== 'write' || isSwept(step) || step.args.some(({ choices }) => 'reference' in choices[0])) return false;
  return !PLACEHOLDER.test(hostArgument(choicesOf(step)[0].args, 'file') ?? '');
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
  const plugins = [...new Set(branches.flatMap(({ scope }) => scope.plugins ?? []))];
  const joins: PlanNode[] = [];
  for (const step of steps.slice(end)) {
    const start = {
      params: {},
      nodes: [],
      outputs: {},
      scope: { slots: [...sharedSlots(branches), table], steps: texts, plugins },
    };
    const attempt = async (slots: Slot[]): Promise<Branch> =>
      advance(factory, { ...start, scope: { ...start.scope, slots } }, { ...step, after: [] }, choicesOf(step)[0]);
    const { nodes } = await attempt(start.scope.slots).catch((error: Error) => {
      throw /The input ".*" needs/.test(error.message) ? overwritten(step, branches) : error;
    });
    const takesTable = Object.values(nodes[0].inputs).some((source) => 'scope' in source || 'branches' in source);
    if (!takesTable) throw overwritten(step, branches);
    joins.push(nodes[0]);
  }
  return joins;
}

async function advance(factory: NodeFactory, branch: Branch, step: StepSyntax, choice: Choice): Promise<Branch> {
  const { id, args, pick } = choice;
  const label = step.place ? `${step.place} (${id})` : id;
  const text = stepText(id, args, step.name);
  const { scope, nodes } = branch;
  const after = step.after.map((index) => nodes[index]);
  const fileName = (pattern: string): string => fillName(pattern, branch, args);
  const request = { id, args, label, text, scope, after, earlier: nodes, fileName };
  const bound = await bindStep(factory, request).catch((error: unknown) => {
    if (isSluiceError(error)) Object.assign(error, { message: `${label}: ${error.message}`, stepIndex: nodes.length });
    throw error;
  });
  const made = factory.slotsOf(bound.node, step.name);
  // A name that is used again passes to the new object.
  const kept = scope.slots.map((slot) => (step.name && slot.name === step.name ? { ...slot, name: undefined } : slot));
  return {
    params: sweptParams(branch, step, choice, bound),
    pick,
    nodes: [...nodes, bound.node],
    outputs: Object.fromEntries(made.map(({ port, source }) => [port, source])),
    scope: {
      slots: [...kept, ...bound.read, ...made],
      steps: [...scope.steps, text],
      written: [...(scope.written ?? []), ...(bound.written ?? [])],
      plugins: [...(scope.plugins ?? []), ...idsRunBy(bound.node.entry, bound.node.params)],
    },
  };
}
