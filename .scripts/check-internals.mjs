// A built-in plugin may use nothing that an outside one cannot: no export or member that is marked @internal.
import ts from 'typescript';
import { familyOf } from './families.mjs';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
const program = ts.createProgram(fileNames, options);
const checker = program.getTypeChecker();
const sources = fileNames.map((name) => [name, program.getSourceFile(name)]);

function* nodesIn(node) {
  yield node;
  const children = [];
  ts.forEachChild(node, (child) => void children.push(child));
  for (const child of children) yield* nodesIn(child);
}

/** By declaration, the file that has it. */
const internals = new Map();
for (const [name, source] of sources.filter(([, { text }]) => text.includes('@internal')))
  for (const node of nodesIn(source))
    if (node.name && ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal'))
      internals.set(node, name);
const names = new Set([...internals.keys()].map((node) => node.name.getText()));

function symbolAt(node) {
  const { parent } = node;
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent))
    return checker.getTypeAtLocation(parent.parent).getProperty(node.text);
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

const faults = new Set();
for (const [name, source] of sources.filter(([each]) => each.startsWith('plugins/'))) {
  if (name.endsWith('/index.ts') && source.text.includes('@internal')) faults.add(`${name} marks an export @internal.`);
  for (const node of nodesIn(source)) {
    if (!ts.isIdentifier(node) || !names.has(node.text)) continue;
    const home = internals.get(symbolAt(node)?.declarations?.find((each) => internals.has(each)));
    if (home && !home.startsWith(`${familyOf(name).folder}/`))
      faults.add(`${name} uses ${node.text}, which ${home} marks @internal.`);
  }
}
if (faults.size > 0) {
  console.error(`${[...faults].join('\n')}\nMark it @experimental, so that every plugin can use it.`);
  process.exitCode = 1;
}
