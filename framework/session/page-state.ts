// What the page is told of a session.
import { filtersOf, flatten, objectsOf, refKey } from '../document/document.js';
import { latestOf } from '../document/history.js';
import { chainTexts, textOf } from '../document/step-text.js';
import type { Schema } from '../registry/declaration.js';
import { allowedValues } from '../registry/schema-text.js';
import type { PageState, StepState } from './protocol.js';
import type { Session } from './session.js';
import { tabsFor } from './view-tabs.js';

/** `author` is the tab that asks, since each has its own edits to undo. */
export function stateOf({ registry, runner, live, document, version, problems }: Session, author: string): PageState {
  const { id, revision, bookmark, done, undone, cancelled } = document;
  const ordered = document.steps.flatMap((step) =>
    step.isFilter ? [] : [step, ...filtersOf(document.steps, step.name)],
  );
  const steps = ordered.map((step): StepState => {
    const { status, share, error, messages } = runner.progressOf(step.name) ?? {};
    const { title, params } = registry.all.get(step.use) ?? {};
    const controls = Object.fromEntries(
      Object.entries(params?.properties ?? {}).filter(([, schema]) => !step.isFilter && suitsControl(schema)),
    );
    return {
      ...step,
      title,
      text: textOf(step),
      status,
      share,
      error: error?.message,
      isCancelled: cancelled.includes(step.name),
      messages,
      controls,
    };
  });
  const types = new Set(steps.flatMap(({ outputs }) => Object.values(outputs)));
  return {
    ...{
      id,
      revision,
      version,
      steps,
      bookmark,
      chain: chainTexts(registry, flatten(document.steps).steps).join(' | '),
    },
    keys: Object.fromEntries(objectsOf(steps).map((object) => [refKey(object), runner.keyOf(object)])),
    tabs: Object.fromEntries([...types].map((type) => [type, tabsFor(registry, type)])),
    canUndo: latestOf(done, author) !== undefined,
    canRedo: latestOf(undone, author) !== undefined,
    problems: [...live.problems, ...problems],
    changedFiles: Object.fromEntries(runner.files.changedAt),
  };
}

function suitsControl(schema: Schema): boolean {
  return allowedValues(schema) !== undefined || Number(schema.maximum) - Number(schema.minimum) <= 1000;
}
