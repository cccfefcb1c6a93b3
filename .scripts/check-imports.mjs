// Imports run one way: the host knows nothing of process mining, and a built-in plugin has no privilege.

import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';
import { EXPORTED_FAMILIES, FAMILIES, familyOf } from './families.mjs';

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const FRAMEWORK_ORDER = [
  'renderer',
  'files',
  'objects',
  'registry',
  'workflow',
  'runtime',
  'document',
  'session',
  'testing',
  'workbench',
  'server',
  'cli',
];
/** A topic of plugins imports only from those before it. */
const TOPIC_ORDER = [
  'logs',
  'models',
  'algebra',
  'pictures',
  'formats',
  'conformance',
  'discovery',
  'insight',
  'people',
  'declare',
  'object-centric',
];
const within = (path, ...folders) => folders.some((folder) => path.startsWith(`${folder}/`));

const familyNamedBy = (specifier) => EXPORTED_FAMILIES.find(({ name }) => specifier === `sluice-pm/plugins/${name}`);

/** Why a plugin's file may not import a family of another topic, if it may not. */
function topicFaultOf(file, specifier) {
  const from = familyOf(file).topic;
  const to = familyNamedBy(specifier)?.topic;
  if (to === undefined || TOPIC_ORDER.indexOf(to) <= TOPIC_ORDER.indexOf(from)) return undefined;
  return `${from} may not use ${to}, since a topic uses only those before it in ${TOPIC_ORDER.join(', ')}`;
}

/** Why a file may not import something, if it may not. */
function faultOf(file, specifier) {
  const [top] = file.split('/');
  if (specifier.startsWith('node:')) return undefined;
  if (specifier.startsWith('sluice-pm')) {
    const isPublic =
      /^sluice-pm\/(sdk|experimental|plugins\/[\w-]+)$/.test(specifier) &&
      specifier !== `sluice-pm/plugins/${familyOf(file)?.name}`;
    return top === 'plugins' && isPublic
      ? topicFaultOf(file, specifier)
      : "only a plugin may do that, for the SDK or another family's index";
  }
  if (!specifier.startsWith('.')) {
    // The workbench is bundled for the browser, so users need not install what it uses.
    const known = within(file, 'framework/workbench') ? devDependencies : dependencies;
    return /^(@[^/]+\/)?[^/]+/.exec(specifier)[0] in known ? undefined : 'it is not among the dependencies';
  }
  const target = posix.join(posix.dirname(file), specifier);
  if (top === 'plugins')
    return within(target, familyOf(file).folder) ? undefined : 'a family imports others by their index';
  const [from, to] = [file, target].map((path) => FRAMEWORK_ORDER.indexOf(path.split('/')[1]));
  if (top === 'framework' && file.split('/').length > 2 && within(target, top) && (to < 0 || to > from))
    return `a folder may use only those before it in ${FRAMEWORK_ORDER.join(', ')}`;
  // The SDK's two ways to draw a page load the renderer when they are called.
  if (/^sdk\/view\/(html-page|scene)\.ts$/.test(file) && within(target, 'framework/renderer')) return undefined;
  const isGeneral = top === 'framework' || within(file, 'sdk/plugin', 'sdk/view');
  const allowed = isGeneral ? ['sdk/plugin', 'sdk/view', ...(top === 'framework' ? [top] : [])] : ['sdk'];
  return within(target, ...allowed) ? undefined : `it may import only from ${allowed.join(', ')}`;
}

/** The files whose values a file imports, at once or when it needs them. Types leave no trace in the built code. */
function valueImportsOf(file, source) {
  const { outputText } = ts.transpileModule(source, {
    fileName: file,
    compilerOptions: { module: ts.ModuleKind.ESNext, verbatimModuleSyntax: true, jsx: ts.JsxEmit.Preserve },
  });
  return ts.preProcessFile(outputText).importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith('.')) return posix.join(posix.dirname(file), fileName).replace(/\.js$/, '');
    const family = familyNamedBy(fileName);
    return family ? `${family.folder}/index` : [];
  });
}

function* circlesIn(imports) {
  const done = new Set();
  function* visit(file, path) {
    if (path.includes(file)) return yield [...path.slice(path.indexOf(file)), file];
    if (done.has(file)) return;
    for (const next of imports.get(file) ?? []) yield* visit(next, [...path, file]);
    done.add(file);
  }
  for (const file of imports.keys()) yield* visit(file, []);
}

const faults = [];
for (const topic of new Set(FAMILIES.map((family) => family.topic)))
  if (!TOPIC_ORDER.includes(topic))
    faults.push(`Give plugins/${topic} a place in TOPIC_ORDER, in .scripts/check-imports.mjs.`);
const valueImports = new Map();
for (const top of ['framework', 'sdk', 'plugins']) {
  for (const name of readdirSync(top, { recursive: true }).filter((each) => /(?<!\.d)\.tsx?$/.test(each))) {
    const file = `${top}/${name.replaceAll('\\', '/')}`;
    const source = readFileSync(file, 'utf8');
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      const fault = faultOf(file, fileName);
      if (fault) faults.push(`${file} imports ${fileName}: ${fault}.`);
    }
    valueImports.set(file.replace(/\.tsx?$/, ''), valueImportsOf(file, source));
  }
}
for (const circle of circlesIn(valueImports)) faults.push(`These import each other's values: ${circle.join(' → ')}.`);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
