import { readdirSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';

const GENERATED = /^(\..*|node_modules|__pycache__|dist|registry\.json|package(-lock)?\.json|tsconfig\.json|.*\.tgz)$/;

/** The files in and below the folders of a package's sources, by their paths from the package. */
export function sourceFilesOf(root: string, sources: readonly string[]): string[] {
  const filesIn = (folder: string): string[] =>
    readdirSync(join(root, folder), { withFileTypes: true })
      .filter(({ name }) => !GENERATED.test(name))
      .flatMap((item) => (item.isDirectory() ? filesIn(posix.join(folder, item.name)) : posix.join(folder, item.name)));
  return [...new Set(sources.flatMap((source) => filesIn(dirname(source))))].sort();
}
