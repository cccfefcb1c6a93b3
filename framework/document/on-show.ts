// Which object and view a page has on show. That is no part of the workflow: each tab has its own, in its address.
import type { Args } from '../runtime/call.js';
import { firstObjectOf, type OnShow, objectsOf, type Ref, refKey, type StepList } from './document.js';

/** A turn to an object, and perhaps to one of its views. */
export interface Turn {
  readonly object: Ref;
  readonly view?: string;
  readonly settings?: Args;
  /** What was chosen for an earlier object of that name is forgotten. */
  readonly isNew?: boolean;
}

export function turned({ choices }: OnShow, { object, view, settings, isNew }: Turn): OnShow {
  const old = (isNew ? undefined : choices[refKey(object)]) ?? {};
  const all = view !== undefined && settings ? { ...old.settings, [view]: settings } : old.settings;
  return { object, choices: { ...choices, [refKey(object)]: { view: view ?? old.view, settings: all } } };
}

/** The chosen object while it is there, or else the newest. */
export function objectOnShow(steps: StepList, { object }: OnShow): Ref | undefined {
  const newest = steps.findLast(({ isFilter }) => !isFilter);
  return (
    objectsOf(steps).find((each) => object && refKey(each) === refKey(object)) ?? (newest && firstObjectOf(newest))
  );
}

/** The chosen tab of an object, or else its first, with those of its settings that it still has. */
export function viewOnShow<Tab extends { readonly id: string; readonly params: object }>(
  tabs: readonly Tab[],
  choice: { readonly view?: string; readonly settings?: Readonly<Record<string, Args>> } = {},
): { tab: Tab; settings: Args } {
  const tab = tabs.find(({ id }) => id === choice.view) ?? tabs[0];
  const settings = Object.entries(choice.settings?.[tab.id] ?? {}).filter(([name]) => Object.hasOwn(tab.params, name));
  return { tab, settings: Object.fromEntries(settings) };
}
