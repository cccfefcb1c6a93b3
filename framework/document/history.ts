// Records each edit as the steps that it changed, so that one tab's edits can be undone among those of others.
import { UsageError } from '../../sdk/plugin/errors.js';
import { type Change, type DocumentStep, isWhole, type StepList, type WorkflowDocument } from './document.js';

/** An edit was made for a state of the document that has passed. */
export class StaleEdit extends UsageError {}

const MAX_CHANGES = 100;

const isSame = (a?: DocumentStep, b?: DocumentStep): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);
const nameOf = ({ before, after }: Change['steps'][number]): string => (before ?? after)?.name as string;

export function changeBetween(old: StepList, now: StepList, author: string): Change {
  const placesIn = (steps: StepList): Map<string, number> => new Map(steps.map(({ name }, index) => [name, index]));
  const [oldPlaces, places] = [placesIn(old), placesIn(now)];
  const steps = [...new Map([...oldPlaces, ...places])].flatMap(([name, index]) => {
    const [before, after] = [old[oldPlaces.get(name) ?? -1], now[places.get(name) ?? -1]];
    return isSame(before, after) ? [] : { index, before, after };
  });
  return { author, steps };
}

export function commit(document: WorkflowDocument, steps: StepList, author: string, slid?: string): WorkflowDocument {
  const change = { ...changeBetween(document.steps, steps, author), slid };
  if (change.steps.length === 0) return document;
  const last = document.done.at(-1);
  const done =
    slid && last?.slid === slid && last.author === author
      ? document.done.with(-1, { ...last, steps: [{ ...last.steps[0], after: change.steps[0].after }] })
      : [...document.done, change].slice(-MAX_CHANGES);
  return {
    ...withSteps(document, steps, change),
    done,
    undone: document.undone.filter((each) => each.author !== author),
  };
}

/** An author's latest change, or else the latest that belongs to no tab. */
export function latestOf(changes: readonly Change[], author: string): Change | undefined {
  return changes.findLast((each) => each.author === author) ?? changes.findLast((each) => each.author === '');
}

export function undo(document: WorkflowDocument, author: string): WorkflowDocument {
  const change = latestOf(document.done, author);
  if (!change) return document;
  const inverse = change.steps.map(({ index, before, after }) => ({ index, before: after, after: before }));
  return {
    ...replay(document, { author, steps: inverse }, 'undone'),
    done: document.done.filter((each) => each !== change),
    undone: [...document.undone, { author, steps: change.steps }].slice(-MAX_CHANGES),
  };
}

export function redo(document: WorkflowDocument, author: string): WorkflowDocument {
  const change = latestOf(document.undone, author);
  if (!change) return document;
  return {
    ...replay(document, change, 'redone'),
    done: [...document.done, change],
    undone: document.undone.filter((each) => each !== change),
  };
}

function replay(document: WorkflowDocument, change: Change, verb: string): WorkflowDocument {
  const steps = [...document.steps];
  const placeOf = (name: string): number => steps.findIndex((step) => step.name === name);
  const isUntouched = change.steps.every((each) => isSame(steps[placeOf(nameOf(each))], each.before));
  const afterwards = change.steps.toSorted((a, b) => a.index - b.index);
  for (const { before } of change.steps) if (before && isUntouched) steps.splice(placeOf(before.name), 1);
  for (const { index, after } of afterwards) {
    if (!after) continue;
    // Others may have added or removed steps since, so its old place is kept only as far as the order allows.
    const firstUser = steps.findIndex(({ inputs }) => Object.values(inputs).some(({ step }) => step === after.name));
    const earliest = Math.max(0, ...Object.values(after.inputs).map(({ step }) => placeOf(step) + 1));
    steps.splice(Math.max(earliest, firstUser < 0 ? index : Math.min(index, firstUser)), 0, after);
  }
  if (!isUntouched || !isWhole(steps))
    throw new StaleEdit(
      `That cannot be ${verb}, since another tab has changed its steps or built on them.\nChange or remove them by hand.`,
    );
  return withSteps(document, steps, change);
}

function withSteps(document: WorkflowDocument, steps: StepList, change: Change): WorkflowDocument {
  const [revision, touched] = [document.revision + 1, new Set(change.steps.map(nameOf))];
  const changedAt = Object.fromEntries(
    steps.map(({ name }) => [name, touched.has(name) ? revision : (document.changedAt[name] ?? 0)]),
  );
  return {
    ...document,
    revision,
    steps,
    changedAt,
    cancelled: document.cancelled.filter((name) => !touched.has(name)),
  };
}
