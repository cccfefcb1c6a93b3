import { stringify } from 'yaml';
import { UsageError } from '../../sdk/plugin/errors.js';
import { type StepData, WORKFLOW_VERSION, type WorkflowData } from '../workflow/file/schema.js';
import { withoutVariables } from '../workflow/file/variables.js';
import { uniqueNames } from './step-names.js';
import type { JournalEntry } from './workspace.js';

/**
 * The journal as a workflow file. Every input is named, so that it binds as it did whatever was dropped since.
 * In a file, a sweep would repeat the steps after it, so only one that comes last is kept; `left` has the others.
 */
export function exportWorkflow(
  journal: readonly JournalEntry[],
  asJson: boolean,
  outputs?: WorkflowData['outputs'],
): { text: string; left: string[] } {
  const names = uniqueNames(journal);
  const steps = new Map<string, string | StepData>();
  const left: string[] = [];
  for (const [index, { text, call }] of journal.entries()) {
    const inputs = Object.entries(call?.inputs ?? {});
    if (call && inputs.every(([, { step }]) => steps.has(names[step]))) {
      const references = inputs.map(([input, { step, port }]) => [input, `@${names[step]}.${port}`]);
      const args = JSON.parse(JSON.stringify(call.args), (_, value) =>
        typeof value === 'string' ? withoutVariables(value) : value,
      );
      steps.set(names[index], { use: call.use, with: { ...args, ...Object.fromEntries(references) } });
    } else if (!call && index === journal.length - 1) steps.set(names[index], withoutVariables(text));
    else left.push(text);
  }
  if (steps.size === 0) throw new UsageError('No step has run yet, so there is nothing to export.');
  const workflow = { version: WORKFLOW_VERSION, steps: Object.fromEntries(steps), ...(outputs && { outputs }) };
  return { text: asJson ? `${JSON.stringify(workflow, null, 2)}\n` : stringify(workflow), left };
}
