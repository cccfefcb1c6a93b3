import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A page's fenced blocks, as `{ language, file, isOutput, needs, text }`. */
export function blocksOf(page) {
  const blocks = readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)(.*)\n([\s\S]*?)^```$/gm);
  return [...blocks].map(([, language, info, text]) => ({
    ...{ language, text },
    file: /file=(\S+)/.exec(info)?.[1],
    needs: /needs=(\S+)/.exec(info)?.[1],
    isOutput: /\boutput\b/.test(info),
  }));
}
