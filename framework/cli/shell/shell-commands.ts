import { UsageError } from '../../../sdk/plugin/errors.js';
import { lineageOf, typeOf } from '../../../sdk/plugin/object-type.js';
import { Table } from '../../../sdk/plugin/table.js';
import { Display } from '../../../sdk/view/display.js';
import { stepsBehind } from '../../document/document.js';
import { type Item, readWorkspace, workspaceBytes } from '../../document/workspace-file.js';
import { writeWhole } from '../../files/draft.js';
import { type FileRef, fileIn } from '../../files/file-errors.js';
import type { InputGuard } from '../../files/input-guard.js';
import { describePlugin } from '../../registry/describe.js';
import { firstOf } from '../../registry/registry.js';
import { missingInputs, takesAny, typedSteps } from '../../session/fitting-plugins.js';
import { Workspace } from '../../session/workspace.js';
import { withArticle } from '../../workflow/bind-inputs.js';
import { isWorkflowName } from '../../workflow/script.js';
import type { SluiceConsole } from '../console.js';
import { describeText, listText } from '../terminal/plugin-text.js';
import { print } from '../terminal/print.js';
import { printMessage } from '../terminal/report-error.js';
import { counted, oneLine } from '../terminal/text.js';
import { openInBrowser } from './open-in-browser.js';

/** What the shell's own commands act on. */
export interface ShellState {
  readonly console: SluiceConsole;
  workspace: Workspace;
  isOver: boolean;
}

interface ShellCommand {
  readonly usage: string;
  readonly summary: string;
  /** What its arguments are, for completion. */
  readonly takes?: 'object' | 'file' | 'plugin';
  run(shell: ShellState, args: readonly string[], signal: AbortSignal): void | Promise<void>;
}

const ALL = Number.POSITIVE_INFINITY;

export const SHELL_COMMANDS: Readonly<Record<string, ShellCommand>> = {
  objects: { usage: '', summary: 'List the objects in the workspace.', run: listObjects },
  show: {
    ...{ usage: '[NAME]', summary: 'Print an object whole; without a name, the newest.', takes: 'object' },
    run: ({ console, workspace }, [name], signal) =>
      console.showOutputs(
        Object.fromEntries(workspace.named(name).map(({ port, value }) => [port, value])),
        signal,
        ALL,
      ),
  },
  open: {
    ...{ usage: '[NAME…]', summary: 'Open a report of objects in the browser.', takes: 'object' },
    run: ({ console, workspace }, names, signal) => {
      const items = names.length > 0 ? names.flatMap((name) => workspace.named(name)) : workspace.named();
      return openInBrowser(console.engine, workspace.scope(items), signal);
    },
  },
  options: { usage: '[NAME]', summary: 'List what can be done with an object.', takes: 'object', run: listOptions },
  drop: {
    ...{ usage: 'NAME…', summary: 'Remove objects.', takes: 'object' },
    run({ workspace }, names) {
      if (names.length === 0) throw new UsageError('Name the objects to drop. "objects" lists them.');
      workspace.drop(names);
    },
  },
  save: { usage: 'FILE', summary: 'Save the workspace.', takes: 'file', run: save },
  load: { usage: 'FILE', summary: 'Replace the workspace with a saved one.', takes: 'file', run: load },
  export: {
    usage: 'FILE.yaml',
    summary: 'Write the steps so far as a workflow file.',
    takes: 'file',
    run: exportSteps,
  },
  history: {
    ...{ usage: '[NAME]', summary: 'List the steps that have run, or those that made an object.', takes: 'object' },
    run({ workspace }, [object]) {
      const [item] = object ? workspace.named(object) : [];
      const lines = item
        ? stepsBehind(workspace.steps, { step: item.name, port: item.port }).map(
            ({ name }) => `${name}: ${workspace.textOf(name)}`,
          )
        : workspace.steps.map(({ name }) => workspace.textOf(name));
      print(lines.map(oneLine).join('\n') || 'No step has run.');
    },
  },
  list: {
    usage: '[WORD]',
    summary: 'List the plugins, or those that mention a word.',
    run: ({ console }, words) => print(listText(console.engine.registry, words.join(' '))),
  },
  help: { usage: '[PLUGIN]', summary: 'Show this, or what a plugin takes and gives.', takes: 'plugin', run: help },
  describe: { usage: 'PLUGIN', summary: 'The same as "help PLUGIN".', takes: 'plugin', run: help },
  exit: { usage: '', summary: 'Leave the shell, as Ctrl-D does.', run: leave },
  quit: { usage: '', summary: 'The same as "exit".', run: leave },
};

function leave(shell: ShellState): void {
  shell.isOver = true;
}

function help({ console }: ShellState, [id]: readonly string[]): void {
  const lines = Object.entries(SHELL_COMMANDS)
    .filter(([name]) => !id || name === id)
    .map(([name, { usage, summary }]) => `  ${`${name} ${usage}`.padEnd(18)}${summary}`);
  const introduction = [
    'Type a step, or several joined by |. Each result stays in the workspace under a name.',
    '  read orders.xes as orders',
    '  inductive-miner noise=0.2 | align log=@orders',
    '  write report.html',
    'Tab completes, and Ctrl-C stops the running step.\n',
  ];
  if (lines.length === 0) print(describeText(describePlugin(console.engine.registry, id)));
  else print([...(id ? [] : introduction), ...lines].join('\n'));
}

function drawTable({ console }: ShellState, title: string, rows: Record<string, unknown>[]): Promise<void> {
  return console.draw([new Display(title, [{ kind: 'table', table: new Table(rows) }])], ALL);
}

function listObjects(shell: ShellState): Promise<void> {
  const { items } = shell.workspace;
  const rows = items.map((item) => ({
    name: nameOf(item, items),
    type: typeOf(item.value)?.typeId,
    step: shell.workspace.textOf(item.name),
  }));
  return drawTable(shell, 'Objects', rows);
}

/** With its port, if its step gave several. */
export function nameOf({ name, port }: Item, items: readonly Item[]): string {
  return items.filter((item) => item.name === name).length > 1 ? `${name}.${port}` : name;
}

async function listOptions(shell: ShellState, [name]: readonly string[]): Promise<void> {
  const { registry } = shell.console.engine;
  const lineages = (items: readonly Item[]): string[][] => items.map(({ value }) => lineageOf(typeOf(value) ?? {}));
  const items = shell.workspace.named(name);
  const rows = typedSteps(registry)
    .filter((entry) => takesAny(registry, entry, lineages(items)))
    .map((entry) => ({
      step: entry.id,
      'also needs': missingInputs(registry, entry, lineages(shell.workspace.items)).map(withArticle).join(', '),
      summary: entry.summary,
    }))
    .sort((a, b) => Number(a['also needs'] !== '') - Number(b['also needs'] !== ''));
  await drawTable(shell, `Steps that take ${items[0].name}`, rows);
  const exporters = registry
    .ofKind('exporter')
    .filter(
      ({ inputs }) =>
        firstOf(inputs) === 'Results' || lineages(items).some((lineage) => registry.route(lineage, firstOf(inputs))),
    );
  print(
    `\nIt can be written as: ${[...new Set(exporters.map(({ extensions = [] }) => extensions[0]))].sort().join(' ')}`,
  );
}

function fileOf({ console }: ShellState, args: readonly string[], example: string): FileRef {
  if (args.length !== 1) throw new UsageError(`Name one file, as in: ${example}`);
  return fileIn(console.engine.cwd, args[0]);
}

export function guardOf({ workspace, console: { engine } }: ShellState): InputGuard {
  return workspace.guard(engine.registry, engine.cwd);
}

async function save(shell: ShellState, args: readonly string[]): Promise<void> {
  const file = fileOf(shell, args, 'save today.sluice');
  const { registry } = shell.console.engine;
  // A workspace under the name of a log would destroy that log.
  const formats = [...registry.ofKind('importer'), ...registry.ofKind('exporter')].flatMap(
    ({ extensions = [] }) => extensions,
  );
  if ([...formats, '.gz', '.zip', '.yaml', '.yml'].some((extension) => file.name.toLowerCase().endsWith(extension))) {
    throw new UsageError(
      `"save" stores the whole workspace, so give it a name such as today.sluice.\nFor one object: write ${file.name}`,
    );
  }
  await writeWhole(file, workspaceBytes(shell.workspace), guardOf(shell));
  print(`Saved ${counted(shell.workspace.items.length, 'object')} to ${oneLine(file.name)}.`);
}

async function load(shell: ShellState, args: readonly string[]): Promise<void> {
  const file = fileOf(shell, args, 'load today.sluice');
  shell.workspace = new Workspace(await readWorkspace(file, shell.console.engine));
  print(`Loaded ${counted(shell.workspace.items.length, 'object')} from ${oneLine(file.name)}.`);
}

async function exportSteps(shell: ShellState, args: readonly string[]): Promise<void> {
  const file = fileOf(shell, args, 'export steps.yaml');
  if (!isWorkflowName(file.name))
    throw new UsageError(`"export" writes a .yaml or .json workflow.\nFor one object: write ${file.name}`);
  const { workflowText } = await import('../../document/workflow-text.js');
  const { text, left } = workflowText(shell.console.engine.registry, shell.workspace.steps, /\.json$/i.test(file.name));
  await writeWhole(file, [text], guardOf(shell));
  for (const step of left) printMessage({ level: 'warning', text: `Left out, as only a last step can sweep: ${step}` });
  print(`Wrote ${oneLine(file.name)}. "sluice run ${oneLine(file.name)}" repeats the steps.`);
}
