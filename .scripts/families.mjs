// The plugin families: where each one lies, and the name under which users import it.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';

const ROOT = new URL('../', import.meta.url);
const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', ROOT), 'utf8')).compilerOptions;
const hasIndex = (folder) => existsSync(new URL(`${folder}/index.ts`, ROOT));
const foldersIn = (folder) =>
  readdirSync(new URL(folder, ROOT), { withFileTypes: true })
    .filter((item) => item.isDirectory())
    .map(({ name }) => `${folder}/${name}`);

/** A family is imported by its folder's name, unless tsconfig.json gives it the name that it was released under. */
function nameOf(folder) {
  const released = Object.keys(paths).find((specifier) => paths[specifier][0] === `./${folder}/index.ts`);
  return basename(released ?? folder);
}

/** By name. A topic with an index.ts of its own is one family; any other has a family in each of its folders. */
export const FAMILIES = foldersIn('plugins')
  .flatMap((topic) =>
    (hasIndex(topic) ? [topic] : foldersIn(topic)).map((folder) => ({
      name: nameOf(folder),
      topic: basename(topic),
      folder,
      isExported: hasIndex(folder),
    })),
  )
  .sort((a, b) => (a.name < b.name ? -1 : 1));

export const EXPORTED_FAMILIES = FAMILIES.filter(({ isExported }) => isExported);

export const familyOf = (file) => FAMILIES.find(({ folder }) => file.startsWith(`${folder}/`));
