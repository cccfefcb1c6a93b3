import { resolve } from 'node:path';
import { UsageError } from '../../sdk/plugin/errors.js';
import { readText } from '../files/input-file.js';
import type { Registry } from '../registry/registry.js';
import { parseChain } from './chain.js';
import { hidePasswords } from './passwords.js';
import type { Steps } from './planner.js';

/** What a user asked to run, as data that a run record can keep: a chain, or a workflow file with its text. */
export type Script =
  | { readonly chain: string }
  | { readonly file: string; readonly source: string; readonly variables: Readonly<Record<string, unknown>> };

export function isWorkflowName(name: string): boolean {
  return /\.(ya?ml|json)$/i.test(name);
}

export async function fileScript(
  file: string,
  cwd: string,
  variables: Readonly<Record<string, unknown>>,
): Promise<Script> {
  return { file, source: await readText({ name: file, path: resolve(cwd, file) }), variables };
}

/** The script that the command line names. `settings` are `name=value`. */
export async function commandScript(
  registry: Registry,
  argument: string,
  cwd: string,
  settings: readonly string[] = [],
): Promise<Script> {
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
  return fileScript(argument, cwd, Object.fromEntries(pairs));
}

export async function stepsOf(registry: Registry, given: Script, standIns = false): Promise<Steps> {
  const script = hidePasswords(registry, given);
  if ('chain' in script) return { text: script.chain, steps: parseChain(script.chain) };
  const { parseWorkflow } = await import('./file/workflow-file.js');
  const { fileRequest } = await import('./file/requests.js');
  return fileRequest(registry, parseWorkflow(script.file, script.source), script.variables, standIns);
}
