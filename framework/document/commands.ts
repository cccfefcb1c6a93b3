// Every way to change a document. A command says what its edit must hold and which steps it is about, and gives the next document.
import { UsageError } from '../../sdk/plugin/errors.js';
import type { Action } from '../../sdk/view/action.js';
import type { Args } from '../runtime/call.js';
import {
  type DocumentStep,
  firstObjectOf,
  freeName,
  type Ref,
  renamed,
  type StepList,
  type WorkflowDocument,
  without,
} from './document.js';
import { commit, redo, StaleEdit, undo } from './history.js';
import { chooseInputs, inputNames, lineageOn, makeStep, type NewStep } from './make-step.js';
import { type Turn, turned } from './on-show.js';
import { copyExample, type Opener, stepsInFile } from './open-file.js';

interface Edits {
  add: NewStep;
  /** With `isSlide`, it is one undo with the slide before it. */
  change: {
    readonly name: string;
    readonly args: Args;
    readonly inputs?: NewStep['inputs'];
    readonly isSlide?: boolean;
  };
  switch: { readonly name: string; readonly isOff: boolean };
  remove: { readonly name: string };
  /** What a part of a view of `on` offered. */
  act: { readonly action: Action; readonly on?: Ref; readonly view?: string };
  /** With `replace`, the steps of a workspace take the place of all others. */
  open: { readonly file: string; readonly replace?: boolean };
  example: object;
  /** Steps that were planned elsewhere. `renames` has the new names of older steps, which make way for theirs. */
  append: { readonly steps: StepList; readonly renames: ReadonlyMap<string, string> };
  undo: object;
  redo: object;
  cancel: { readonly names: readonly string[] };
  retry: { readonly names: readonly string[] };
  bookmark: Turn;
  rename: { readonly name: string };
  clear: object;
}

export type Edit<Op extends keyof Edits = keyof Edits> = { [Each in Op]: { readonly op: Each } & Edits[Each] }[Op];

/** Who edits, and what they saw. */
export interface Editor extends Opener {
  readonly author: string;
  readonly seen?: Pick<WorkflowDocument, 'id' | 'revision'>;
}

export interface Outcome {
  readonly document: WorkflowDocument;
  /** What its author will want to see. */
  readonly turn?: Turn;
  readonly note?: string;
}

interface Command<Op extends keyof Edits> {
  /** Without it, no request can ask for the command. */
  readonly required?: readonly (keyof Edits[Op])[];
  /** The steps that must be as its author saw them. */
  names?(edit: Edits[Op]): readonly (string | undefined)[];
  apply(document: WorkflowDocument, edit: Edits[Op], editor: Editor): Outcome | Promise<Outcome>;
}

const [MAX_STEPS, MAX_NAME] = [200, 100];
const namesIn = (inputs: NewStep['inputs'] = {}): (string | undefined)[] =>
  Object.values(inputs).map((input) => input?.step);

export const COMMANDS: { readonly [Op in keyof Edits]: Command<Op> } = {
  add: {
    required: ['use'],
    names: ({ on, inputs }) => [on?.step, ...namesIn(inputs)],
    apply: (document, step, editor) => add(document, [step], step.on, editor),
  },
  change: { required: ['name', 'args'], names: ({ name, inputs }) => [name, ...namesIn(inputs)], apply: change },
  switch: {
    required: ['name', 'isOff'],
    names: ({ name }) => [name],
    apply: (document, { name, isOff }, { author }) => ({
      document: commit(
        document,
        document.steps.map((step) => (step.name === name && step.isFilter ? { ...step, isOff } : step)),
        author,
      ),
    }),
  },
  remove: {
    required: ['name'],
    names: ({ name }) => [name],
    apply: (document, { name }, { author }) => ({
      document: commit(
        document,
        without(document.steps, (step) => step.name === name),
        author,
      ),
    }),
  },
  act: { required: ['action'], names: ({ on }) => [on?.step], apply: act },
  open: { required: ['file'], apply: open },
  example: {
    required: [],
    apply: async (document, _, editor) => open(document, { file: await copyExample(editor.engine) }, editor),
  },
  append: { apply: append },
  undo: { required: [], apply: (document, _, { author }) => ({ document: undo(document, author) }) },
  redo: { required: [], apply: (document, _, { author }) => ({ document: redo(document, author) }) },
  cancel: {
    required: ['names'],
    names: ({ names }) => names,
    apply: (document, { names }) => revised(document, { cancelled: [...new Set([...document.cancelled, ...names])] }),
  },
  retry: {
    required: ['names'],
    apply: (document, { names }) =>
      revised(document, { cancelled: document.cancelled.filter((name) => !names.includes(name)) }),
  },
  rename: {
    required: ['name'],
    apply: (document, { name }) => revised(document, { name: name.trim().slice(0, MAX_NAME) }),
  },
  clear: { required: [], apply: (document, _, { author }) => ({ document: commit(document, [], author) }) },
  bookmark: {
    apply(document, turn, { engine }) {
      lineageOn(engine.registry, document.steps, turn.object);
      return revised(document, { bookmark: turned(document.bookmark, turn) });
    },
  },
};

/** Refuses an edit about a step that is gone, or that has changed since its author saw it. */
export async function applyEdit<Op extends keyof Edits>(
  document: WorkflowDocument,
  edit: Edit<Op>,
  editor: Editor,
): Promise<Outcome> {
  const command: Command<Op> = COMMANDS[edit.op];
  const { id, revision } = editor.seen ?? document;
  if (id !== document.id)
    throw new StaleEdit('This server now has other steps than the page showed. Look again, and repeat the edit.');
  for (const name of command.names?.(edit).filter((each) => each !== undefined) ?? []) {
    if (!document.steps.some((step) => step.name === name))
      throw new (editor.seen ? StaleEdit : UsageError)(`There is no step "${name}" any more.`);
    if (document.changedAt[name] > revision)
      throw new StaleEdit(
        `The step "${name}" has been changed or replaced meanwhile, so nothing was done.\nLook at it again, and repeat the edit.`,
      );
  }
  return command.apply(document, edit, editor);
}

function revised(document: WorkflowDocument, changes: Partial<WorkflowDocument>): Outcome {
  return { document: { ...document, ...changes, revision: document.revision + 1 } };
}

function grown(document: WorkflowDocument, steps: StepList, { author }: Editor): WorkflowDocument {
  if (steps.length > MAX_STEPS) throw new UsageError(`A workbench holds up to ${MAX_STEPS} steps. Remove some.`);
  return commit(document, steps, author);
}

/** Each step goes on what the one before it gave, and all are one undo. */
async function add(
  document: WorkflowDocument,
  wanted: readonly NewStep[],
  on: Ref | undefined,
  editor: Editor,
): Promise<Outcome> {
  let { steps } = document;
  let turn: Turn | undefined;
  for (const each of wanted) {
    const step = await makeStep(editor.engine, steps, { ...each, on: turn?.object ?? on }, editor.request);
    steps = [...steps, step];
    if (!step.isFilter) turn = { object: firstObjectOf(step), isNew: true };
  }
  return { document: grown(document, steps, editor), turn };
}

async function change(
  document: WorkflowDocument,
  edit: Edits['change'],
  { engine, request, author }: Editor,
): Promise<Outcome> {
  const index = document.steps.findIndex(({ name }) => name === edit.name);
  const { name, use, isFilter, isOff, from, ...old } = document.steps[index];
  const inputs = { ...old.inputs, ...Object.fromEntries(old.unbound.map((port) => [port, null])), ...edit.inputs };
  // Names that were filled in follow the inputs.
  const filled = inputNames(document.steps, engine.registry.all.get(use)?.params, old.inputs);
  const args = Object.fromEntries(Object.entries(edit.args).filter(([key, value]) => filled[key] !== value));
  const made = await makeStep(engine, document.steps.slice(0, index), { use, args, inputs, apart: !isFilter }, request);
  const steps = document.steps.with(index, { ...made, name, isOff, from });
  // Another format may give other objects, which the later steps cannot take.
  const lost = steps
    .flatMap((step) => Object.values(step.inputs))
    .find(({ step, port }) => step === name && !made.outputs[port]);
  if (lost) throw new UsageError(`It would no longer give the ${lost.port} that later steps take. Remove those first.`);
  return { document: commit(document, steps, author, edit.isSlide ? name : undefined) };
}

async function act(document: WorkflowDocument, { action, on, view }: Edits['act'], editor: Editor): Promise<Outcome> {
  const { registry } = editor.engine;
  // The action of a built-in view means the built-in step, even if an outside one has taken its id.
  const { origin } = registry.all.get(view || document.steps.find(({ name }) => name === on?.step)?.use || '') ?? {};
  const calls = [action, ...(action.next ?? [])].map(({ step, args }) => ({ use: registry.idFor(step, origin), args }));
  const closingView = registry.all.get(calls[calls.length - 1].use)?.kind === 'view' ? calls.pop() : undefined;
  const added = await add(document, calls, on, editor);
  if (!closingView) return added;
  const [object] = Object.values(
    chooseInputs(registry, added.document.steps, { use: closingView.use, on: added.turn?.object ?? on }),
  );
  if (!object) throw new UsageError(`There is nothing that ${closingView.use} could show.`);
  return { ...added, turn: { object, view: closingView.use, settings: closingView.args } };
}

async function open(document: WorkflowDocument, { file, replace }: Edits['open'], editor: Editor): Promise<Outcome> {
  const reader = document.steps.find(({ use, args }) => use === 'read' && args.file === file);
  if (reader) return { document, turn: { object: firstObjectOf(reader) } };
  const newestOf = (steps: StepList): DocumentStep | undefined =>
    steps.findLast(({ from, isFilter }) => from === file && !isFilter);
  const opened = !replace && newestOf(document.steps);
  if (opened)
    return {
      document,
      turn: { object: firstObjectOf(opened) },
      note: `${file} is open already, with your changes. To start from the file again, remove its steps.`,
    };
  const found = await stepsInFile(file, editor);
  if (!found) return add(document, [{ use: 'read', args: { file } }], undefined, editor);
  const kept = replace ? [] : document.steps;
  let { steps } = found;
  for (const { name } of kept) steps = renamed(steps, name, freeName([...kept, ...steps], name.replace(/\d+$/, '')));
  const newest = newestOf(steps);
  return {
    document: grown(document, [...kept, ...steps], editor),
    turn: newest && { object: firstObjectOf(newest), isNew: true },
    note: found.writes > 0 ? `The steps of ${file} that write files are left out. Use Export to write one.` : undefined,
  };
}

function append(document: WorkflowDocument, { steps: added, renames }: Edits['append'], { author }: Editor): Outcome {
  let { steps } = document;
  for (const [from, to] of renames) steps = renamed(steps, from, to);
  return { document: commit(document, [...steps, ...added], author) };
}
