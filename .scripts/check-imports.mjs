// Imports run one way: the host knows nothing of process mining, and a built-in plugin has no privilege.

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { familyOf } from './families.mjs';

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const within = (path, ...folders) => folders.some((folder) => path.startsWith(`${folder}/`));

/** Why a file may not import something, if it may not. */
function faultOf(file, specifier) {
  const [top] = file.split('/');
  if (specifier.startsWith('node:')) return undefined;
  if (specifier.startsWith('sluice-pm')) {
    const isPublic =
      /^sluice-pm\/(sdk|plugins\/[\w-]+)$/.test(specifier) && specifier !== `sluice-pm/plugins/${familyOf(file)?.name}`;
    return top === 'plugins' && isPublic
      ? undefined
      : "only a plugin may do that, for the SDK or another family's index";
  }
  if (!specifier.startsWith('.')) {
    return /^(@[^/]+\/)?[^/]+/.exec(specifier)[0] in dependencies ? undefined : 'it is not among the dependencies';
  }
  const target = posix.join(posix.dirname(file), specifier);
  if (top === 'plugins')
    return within(target, familyOf(file).folder) ? undefined : 'a family imports others by their index';
  const isGeneral = top === 'framework' || within(file, 'sdk/plugin', 'sdk/view');
  const allowed = isGeneral ? ['sdk/plugin', 'sdk/view', ...(top === 'framework' ? [top] : [])] : ['sdk'];
  return within(target, ...allowed) ? undefined : `it may import only from ${allowed.join(', ')}`;
}

for (const top of ['framework', 'sdk', 'plugins']) {
  for (const name of readdirSync(top, { recursive: true }).filter((each) => each.endsWith('.ts'))) {
    const file = `${top}/${name.replaceAll('\\', '/')}`;
    for (const { fileName } of ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles) {
      const fault = faultOf(file, fileName);
      if (!fault) continue;
      console.error(`${file} imports ${fileName}: ${fault}.`);
      process.exitCode = 1;
    }
  }
}
