import { resolve } from 'node:path';
import { UsageError } from '../../sdk/plugin/errors.js';
import { readText } from '../files/input-file.js';
import type { Registry } from '../registry/registry.js';
import { parseChain } from './chain.js';
import type { Steps } from './planner.js';

/** What a user asked to run, as data that a run record can keep: a chain, or a workflow file with its text. */
export type Job =
  | { readonly chain: string }
  | { readonly file: string; readonly source: string; readonly variables: Readonly<Record<string, unknown>> };

export function isWorkflowName(name: string): boolean {
  return /\.(ya?ml|json)$/i.test(name);
}

export async function fileJob(file: string, cwd: string, variables: Readonly<Record<string, unknown>>): Promise<Job> {
  return { file, source: await readText({ name: file, path: resolve(cwd, file) }), variables };
}

/** The job that the command line names. `settings` are `name=value`. */
export async function commandJob(
  registry: Registry,
  argument: string,
  cwd: string,
  settings: readonly string[] = [],
): Promise<Job> {
  const [firstWord, more] = argument.trim().split(/\s+/, 2);
  const startsWithStep = more && (firstWord === 'read' || firstWord === 'write' || registry.all.has(firstWord));
  if (!isWorkflowName(argument) || startsWithStep || argument.includes('|')) {
    if (settings.length > 0) throw new UsageError('--set is for workflow files. Put the value in the chain itself.');
    return { chain: argument };
  }
  const pairs = settings.map((setting) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
    if (!name) throw new UsageError(`--set takes NAME=VALUE, not "${setting}".`);
    return [name, value];
  });
  return fileJob(argument, cwd, Object.fromEntries(pairs));
}

export async function stepsOf(registry: Registry, job: Job, standIns = false): Promise<Steps> {
  if ('chain' in job) return { text: job.chain, steps: parseChain(job.chain) };
  const { parseWorkflow } = await import('./file/workflow-file.js');
  const { fileRequest } = await import('./file/requests.js');
  return fileRequest(registry, parseWorkflow(job.file, job.source), job.variables, standIns);
}
