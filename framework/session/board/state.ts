// What the page is told of a session, and which views an object has.
import { sha256 } from '../../objects/digest.js';
import type { Schema } from '../../registry/declaration.js';
import { type Entry, firstOf, type Registry } from '../../registry/registry.js';
import { allowedValues } from '../../registry/schema-text.js';
import { ancestryOf, filtersOf, flatten, type Ref, refKey } from './board.js';
import { chainOf, textOf } from './journal.js';
import { lineageOn } from './make-step.js';
import type { SessionState, StepState } from './protocol.js';
import type { Session } from './session.js';

export interface Tab {
  readonly id: string;
  readonly title: string;
  readonly views: readonly Entry[];
}

/** A view with a title or parameters has a tab of its own. The others share one, as they share a report's section. */
export function tabsFor(registry: Registry, lineage: readonly string[]): Tab[] {
  const offered = registry.ofKind('view').filter(({ only }) => only !== 'terminal');
  const byType = lineage.map((type) => offered.filter(({ inputs }) => firstOf(inputs) === type));
  const views = byType.find(({ length }) => length > 0)?.sort((a, b) => (a.order ?? 0) - (b.order ?? 0)) ?? [];
  const isApart = ({ title, params }: Entry): boolean =>
    title !== undefined || Object.keys(params.properties).length > 0;
  const shared = views.filter((view) => !isApart(view));
  const tabs = views.flatMap((view): Tab[] => {
    if (isApart(view)) return [{ id: view.id, title: view.title ?? view.id, views: [view] }];
    return view === shared[0] ? [{ id: view.id, title: 'Overview', views: shared }] : [];
  });
  return tabs.length > 0 ? tabs : [{ id: '', title: 'Overview', views: [] }];
}

export function stateOf(session: Session): SessionState {
  const { registry, results, object, live } = session;
  const { board, past, future } = session.data;
  const makers = object ? ancestryOf(board, object).map(({ step }) => step) : [];
  const ordered = board.flatMap((step) => (step.isFilter ? [] : [step, ...filtersOf(board, step.name)]));
  const steps = ordered.map((step): StepState => {
    const { status, share, error, messages } = results.workOf(step.name) ?? {};
    const params = Object.entries((makers.includes(step.name) && registry.all.get(step.use)?.params.properties) || {});
    const controls = Object.fromEntries(params.filter(([, schema]) => suitsControl(schema)));
    return { ...step, text: textOf(step), status, share, error, messages, controls };
  });
  return {
    ...{ version: session.version, steps, chain: chainOf(registry, flatten(board).steps) },
    ...{ canUndo: past.length > 0, canRedo: future.length > 0, problems: [...live.problems, ...session.problems] },
    shown: object && shownOf(session, object).shown,
  };
}

function suitsControl(schema: Schema): boolean {
  return allowedValues(schema) !== undefined || Number(schema.maximum) - Number(schema.minimum) <= 1000;
}

export function shownOf(session: Session, object: Ref): { shown: NonNullable<SessionState['shown']>; tab: Tab } {
  const { registry, data, results, live, attempt } = session;
  const tabs = tabsFor(registry, lineageOn(registry, data.board, object));
  const look = data.looks[refKey(object)];
  const tab = tabs.find(({ id }) => id === look?.view) ?? tabs[0];
  const params = tab.views[0]?.params.properties ?? {};
  const settings = Object.fromEntries(
    Object.entries(look?.settings?.[tab.id] ?? {}).filter(([name]) => Object.hasOwn(params, name)),
  );
  const key = sha256(
    JSON.stringify([results.keyOf(object), tab.id, settings, live.versionOf(tab.views), attempt]),
  ).slice(0, 24);
  return {
    tab,
    shown: { object, tabs: tabs.map(({ id, title }) => ({ id, title })), view: tab.id, params, settings, key },
  };
}
