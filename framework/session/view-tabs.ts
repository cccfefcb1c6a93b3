import type { Entry, Registry } from '../registry/registry.js';
import type { ViewTab } from './protocol.js';

/** The tabs of a type. A view with a title or parameters has its own. The others share one, as they share a report's section. */
export function tabsFor(registry: Registry, type: string): ViewTab[] {
  const views = registry.viewsFor(registry.lineage(type), ['report', 'workbench']);
  const isApart = ({ title, params }: Entry): boolean =>
    title !== undefined || Object.keys(params.properties).length > 0;
  const shared = views.filter((view) => !isApart(view)).map(({ id }) => id);
  const overview = { id: shared[0] ?? '', title: 'Overview', params: {}, views: shared };
  const tabs = views.flatMap((view): ViewTab[] => {
    if (isApart(view))
      return [{ id: view.id, title: view.title ?? view.id, params: view.params.properties, views: [view.id] }];
    return view.id === overview.id ? [overview] : [];
  });
  return tabs.length > 0 ? tabs : [overview];
}
