import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { Results } from '../../sdk/plugin/results.js';
import { type Branch, needsOf, nodesOf, type Plan, type PlanNode, type Source, sharedSlots } from '../workflow/plan.js';
import { type BranchResult, sweepTable } from './sweep-table.js';

type RunNode = (node: PlanNode, inputs: Record<string, object>) => Promise<{ outputs: Outputs; seconds: number }>;

export interface SchedulerOptions {
  /** Whether every object that the branches share must outlive the run, as in the shell. */
  readonly keepAll?: boolean;
  /** Whether each branch's result has the seconds of its steps. */
  readonly timings?: boolean;
  /** Cancels one node, in place of the run's own signal. */
  signalOf?(node: PlanNode): AbortSignal | undefined;
}

/** Runs a plan's nodes in order, up to `jobs` at once. A failure stops only what depends on it. */
export class Scheduler {
  private readonly outputs = new Map<PlanNode, Outputs>();
  private readonly errors = new Map<PlanNode, Error>();
  private readonly seconds = new Map<PlanNode, number>();
  private readonly finished = new Set<PlanNode>();
  private readonly needs: Map<PlanNode, PlanNode[]>;
  /** How many nodes still wait for each node's outputs; they are freed at 0. */
  private readonly users = new Map<PlanNode, number>();

  constructor(
    readonly plan: Plan,
    private readonly options: SchedulerOptions,
  ) {
    this.needs = new Map(plan.nodes.map((node) => [node, needsOf(node)]));
    const kept = plan.branches.flatMap(({ outputs }) => Object.values(outputs));
    if (options.keepAll) kept.push({ scope: { slots: sharedSlots(plan.branches), steps: [] } });
    for (const node of [...[...this.needs.values()].flat(), ...kept.flatMap(nodesOf), ...plan.joins]) {
      this.users.set(node, (this.users.get(node) ?? 0) + 1);
    }
  }

  async run(jobs: number, runNode: RunNode): Promise<void> {
    const { nodes, joins } = this.plan;
    await this.runAll(
      nodes.filter((node) => !joins.includes(node)),
      jobs,
      runNode,
    );
    await this.runAll([...joins], 1, runNode);
  }

  /** The distinct failures, in the plan's order. */
  failures(): Error[] {
    const errors = [
      ...this.plan.nodes.map((node) => this.errors.get(node)),
      ...this.plan.branches.map(({ failure }) => failure),
    ];
    return [...new Set(errors.filter((error) => error !== undefined))];
  }

  result(branch: Branch): BranchResult {
    const error = branch.nodes.map((node) => this.errors.get(node)).find(Boolean) ?? branch.failure;
    const ending = error ? { error: error.message } : { outputs: this.values(branch.outputs) };
    return { params: branch.params, ...ending, ...(this.options.timings && { seconds: this.secondsOf(branch) }) };
  }

  /** By the id of each step as it was written; one that is there again gets a number. */
  private secondsOf({ nodes }: Branch): Record<string, number | null> {
    const seconds: Record<string, number | null> = {};
    for (const node of nodes.filter(({ implied }) => !implied)) {
      const [id] = node.text.split(' ', 1);
      let name = id;
      for (let count = 2; Object.hasOwn(seconds, name); count++) name = `${id}${count}`;
      const taken = this.seconds.get(node);
      seconds[name] = taken === undefined ? null : Math.round(taken * 1000) / 1000;
    }
    return seconds;
  }

  /** What a call from code gives: the outputs, or a sweep's branches. Any failure outside a branch is thrown. */
  outcome(): Outputs | BranchResult[] {
    const branches = this.plan.branches.map((branch) => this.result(branch));
    const { swept } = this.plan;
    const failure = this.failures().find(({ message }) => !swept || !branches.some(({ error }) => error === message));
    if (failure) throw failure;
    return swept ? branches : (branches[0].outputs as Outputs);
  }

  /** With `keepAll`: what a node gave, or the error that stopped it. */
  outcomeOf(node: PlanNode): Outputs | Error {
    return this.errors.get(node) ?? this.outputs.get(node) ?? {};
  }

  isAvailable(source: Source): boolean {
    return nodesOf(source).every((node) => this.outputs.has(node));
  }

  value(source: Source): object {
    if ('value' in source) return source.value;
    if ('node' in source) return (this.outputs.get(source.node) as Outputs)[source.port];
    if ('branches' in source) return sweepTable(source.branches.map((branch) => this.result(branch)));
    const { slots, steps } = source.scope;
    return new Results(
      slots.map((slot) => ({ name: slot.name ?? slot.port, step: slot.step, value: this.value(slot.source) })),
      steps,
      source.references,
    );
  }

  private values(sources: Readonly<Record<string, Source>>): Outputs {
    return Object.fromEntries(Object.entries(sources).map(([port, source]) => [port, this.value(source)]));
  }

  private async runAll(pending: PlanNode[], jobs: number, runNode: RunNode): Promise<void> {
    const running = new Set<Promise<void>>();
    const isReady = (node: PlanNode): boolean => (this.needs.get(node) ?? []).every((need) => this.finished.has(need));
    while (pending.length > 0) {
      const next = running.size < jobs ? pending.findIndex(isReady) : -1;
      if (next < 0) {
        await Promise.race(running);
        continue;
      }
      const work: Promise<void> = this.runOne(pending.splice(next, 1)[0], runNode).then(
        () => void running.delete(work),
      );
      running.add(work);
    }
    await Promise.all(running);
  }

  private async runOne(node: PlanNode, runNode: RunNode): Promise<void> {
    const needs = this.needs.get(node) ?? [];
    try {
      const blocker = needs.map((need) => this.errors.get(need)).find(Boolean) ?? node.failure;
      if (blocker) throw blocker;
      const { outputs, seconds } = await runNode(node, this.values(node.inputs));
      this.seconds.set(node, seconds);
      if (this.users.has(node)) this.outputs.set(node, outputs);
    } catch (error) {
      this.errors.set(node, error as Error);
    }
    this.finished.add(node);
    for (const need of needs) {
      this.users.set(need, (this.users.get(need) ?? 0) - 1);
      if (this.users.get(need) === 0) this.outputs.delete(need);
    }
  }
}
