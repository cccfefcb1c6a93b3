// What the page is told of a session.
import { filtersOf, flatten, objectsOf, type Ref, refKey } from '../document/document.js';
import { latestOf } from '../document/history.js';
import { sentenceOf, spaced } from '../document/sentence.js';
import { chainTexts, textOf } from '../document/step-text.js';
import type { Schema, Shortcut } from '../registry/declaration.js';
import type { Registry } from '../registry/registry.js';
import { allowedValues } from '../registry/schema-text.js';
import { type Extent, extentText, isSelecting } from './extent.js';
import type { PageState, StepState } from './protocol.js';
import type { Session } from './session.js';
import { tabsFor } from './view-tabs.js';

/** `author` is the tab that asks, since each has its own edits to undo. */
export function stateOf({ registry, runner, live, document, version, problems }: Session, author: string): PageState {
  const flat = flatten(document.steps);
  const extentAt = (object?: Ref): Extent | undefined =>
    object && runner.progressOf(object.step)?.extents?.[object.port];
  const { id, revision, name, bookmark, done, undone, cancelled } = document;
  const ordered = document.steps.flatMap((step) =>
    step.isFilter ? [] : [step, ...filtersOf(document.steps, step.name)],
  );
  const steps = ordered.map((step): StepState => {
    const { status, share, error, messages } = runner.progressOf(step.name) ?? {};
    const { title = spaced(step.use), params } = registry.all.get(step.use) ?? {};
    const { file, ...others } = step.args;
    const sentence =
      step.use === 'read' ? sentenceOf('', {}, others) : sentenceOf(title, params?.properties ?? {}, step.args);
    const [input] = Object.values((step.isFilter && flat.steps.find((each) => each.name === step.name)?.inputs) || {});
    const extents = Object.fromEntries(
      Object.keys(step.outputs).map((port) => [
        port,
        extentText(extentAt({ step: step.name, port }), extentAt(input), isSelecting(params)),
      ]),
    );
    const controls = Object.fromEntries(
      Object.entries(params?.properties ?? {}).filter(
        ([, schema]) => !step.isFilter && schema.group !== 'More' && suitsControl(schema),
      ),
    );
    return {
      ...step,
      sentence,
      extents,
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
      name,
      version,
      steps,
      bookmark,
      chain: chainTexts(registry, flat.steps).join(' | '),
    },
    keys: Object.fromEntries(objectsOf(steps).map((object) => [refKey(object), runner.keyOf(object)])),
    tabs: Object.fromEntries([...types].map((type) => [type, tabsFor(registry, type)])),
    shortcuts: Object.fromEntries([...types].map((type) => [type, shortcutsFor(registry, type)])),
    canUndo: latestOf(done, author) !== undefined,
    canRedo: latestOf(undone, author) !== undefined,
    problems: [...live.problems, ...problems],
    changedFiles: Object.fromEntries(runner.files.changedAt),
  };
}

function shortcutsFor(registry: Registry, type: string): PageState['shortcuts'][string] {
  const allowed = new Set(registry.steps().map(({ id }) => id));
  const fits = ({ step, on }: Shortcut): boolean =>
    allowed.has(step) && registry.route(registry.lineage(type), on) !== undefined;
  return Object.entries(registry.guide.shortcuts ?? {}).flatMap(([heading, all]) =>
    all.some(fits) ? { heading, items: all.filter(fits) } : [],
  );
}

function suitsControl(schema: Schema): boolean {
  return allowedValues(schema) !== undefined || Number(schema.maximum) - Number(schema.minimum) <= 1000;
}
