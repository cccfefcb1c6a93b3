import { dirname, join, resolve } from 'node:path';
import { type Context, didYouMean, InputError, type InputFile } from 'sluice-pm/sdk';
import type { Source } from './elaborate.js';
import { type FileSyntax, parseFile } from './syntax.js';
import { errorAt, type Token } from './tokens.js';

export const STANDARD_NAMES = ['blackToken', 'boolean', 'listOfNats', 'nat'] as const;

const MAX_BYTES = 4 << 20;

/** Gives the text of a built-in file, such as `nat.spec`. */
export type Library = (name: string) => string;

export interface Loaded extends Omit<Source, 'imports'> {
  /** What tells it from other files, and the folder where its imports are looked for. */
  readonly path: string;
  readonly folder?: string;
}

export function standardFile(name: string, library: Library, folder?: string): Loaded {
  return { file: name, text: library(name), path: name, folder, isStandard: true };
}

export async function userFile(file: InputFile, name = file.name): Promise<Loaded> {
  let size = 0;
  for await (const { length } of file.chunks()) {
    size += length;
    if (size > MAX_BYTES)
      throw new InputError({ file: name }, 'it is larger than 4 MB, the limit.', 'Split it, with imports.');
  }
  // Old editors save comments in a Windows code page.
  const text = await file.text().catch(() => file.text('windows-1252'));
  return { file: name, text, path: file.path, folder: dirname(file.path), isStandard: false };
}

/** A file, after all that it imports. A file beside the importing one comes before a built-in one of the same name. */
export async function withImports(
  root: Loaded,
  kind: FileSyntax['kind'],
  library: Library,
  context: Pick<Context, 'open'>,
): Promise<Source[]> {
  const sources: Source[] = [];
  const positions = new Map<string, number>();

  async function find(name: Token, { file, folder }: Loaded): Promise<Loaded> {
    const relative = name.text.replaceAll('\\', '/');
    const beside = folder && (await context.open(resolve(folder, relative)));
    if (beside) return userFile(beside, join(dirname(file), relative));
    const standard = STANDARD_NAMES.map((each) => `${each}.spec`);
    if (standard.includes(relative)) return standardFile(relative, library, root.folder);
    const cure = `Put it beside this file. Built in are ${standard.join(', ')}.`;
    throw errorAt(name, `the import "${name.text}" is missing.${didYouMean(name.text, standard)}\n${cure}`);
  }

  async function add(loaded: Loaded, importers: readonly Loaded[], expected: FileSyntax['kind']): Promise<number> {
    const { file, text, isStandard, path } = loaded;
    const syntax = parseFile(text, file);
    if (syntax.kind !== expected)
      throw errorAt(syntax.name, `expected "${expected}" here, but this file has "${syntax.kind}".`);
    const [chain, imports] = [[...importers, loaded], [] as number[]];
    for (const name of syntax.imports) {
      const found = await find(name, loaded);
      const start = chain.findIndex((each) => each.path === found.path);
      if (start >= 0) {
        const circle = [...chain.slice(start), found].map((each) => each.file).join(' → ');
        throw errorAt(name, `the imports are circular: ${circle}.\nMove what they share into a file of its own.`);
      }
      imports.push(positions.get(found.path) ?? (await add(found, chain, 'Adt')));
    }
    positions.set(path, sources.length);
    return sources.push({ file, text, imports, isStandard }) - 1;
  }

  await add(root, [], kind);
  return sources;
}
