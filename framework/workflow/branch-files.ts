// The names of the files that the branches of a sweep write.
import { basename } from 'node:path';
import { UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { type Chosen, plainText } from './arguments.js';
import type { StepSyntax } from './chain.js';
import type { Branch, PlanNode } from './plan.js';

export const PLACEHOLDER = /\{([A-Za-z_][\w-]*)\}/;

/** Replaces `{key}` by that parameter's value. A file's name stands without its folder and extensions. */
export function fillName(pattern: string, { params, nodes }: Branch, own: readonly Chosen[]): string {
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

export function checkDistinctFiles(nodes: readonly PlanNode[], branches: readonly Branch[]): void {
  const writers = new Map<string, PlanNode>();
  for (const node of nodes) {
    if (node.entry.kind !== 'exporter' || !node.file) continue;
    const earlier = writers.get(node.file.path);
    if (earlier && !node.after.includes(earlier)) throw overwritten(node, branches);
    writers.set(node.file.path, node);
  }
}

export function overwritten(step: StepSyntax | PlanNode, branches: readonly Branch[]): UsageError {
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
