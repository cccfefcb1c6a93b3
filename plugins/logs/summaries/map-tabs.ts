// A report's process map: by frequency and by time, at a few levels of detail.
import { counted } from 'sluice-pm/experimental';
import type { Block } from 'sluice-pm/sdk';
import { Dfg } from './dfg.js';
import { fitMap, type MapCells } from './fit-map.js';
import { mostWaiting, waitingRemark, withPath } from './most-waiting.js';
import { PAGE } from './pack-cells.js';
import { mapGraph, timeCaption } from './process-map.js';
import { simplifyDfg } from './simplify-dfg.js';

/** More edges than this are slow to lay out, and nobody can follow them. */
const MAX_DRAWN_EDGES = 150;

/** What is known of a map's log, if it has more activities than a page holds. */
interface Source {
  readonly activities: number;
  /** The map of as many of them as a page holds, with paths that skip the others. */
  readonly main: Dfg;
}

/** Choosing an activity filters the table `filters`. The first level is placed to be read whole. */
export function mapBlock(dfg: Dfg, filters: string, source?: Source): Block {
  const { activities: all, main } = source ?? { activities: dfg.activities.size, main: withoutRareActivities(dfg) };
  const drawing = (shown: Dfg, of: Dfg, measure: Dfg['measure'], cells?: MapCells): Block => {
    const { size } = shown.activities;
    const longest = measure === 'time' ? mostWaiting(of) : undefined;
    const caption = [
      `${shown.edges.length} of ${counted(of.edges.length, 'path')}, with ${measure === 'time' ? timeCaption(dfg) : 'how often each is taken'}.`,
      size < all &&
        `Only the ${size} most frequent of ${counted(all, 'activity', 'activities')} are drawn, ${source ? 'and paths skip the others' : 'with the paths between them'}.`,
      longest && `Thicker paths hold more waiting in all. ${waitingRemark(of, longest)}`,
      'Point at a part for all its figures.',
    ];
    const graph = mapGraph(shown, { measure, cells, whole: of });
    return { kind: 'graph', graph, filters, caption: caption.filter(Boolean).join(' ') };
  };
  const first = simplifyDfg(main, main.activities.size);
  const timed = withPath(first, mostWaiting(main));
  const cells = fitMap(timed, PAGE);
  const isAll = main === dfg && first.edges.length === dfg.edges.length;
  const tabs = [{ label: isAll ? 'All paths' : 'Main paths', blocks: [drawing(first, main, 'frequency', cells)] }];
  const more = simplifyDfg(dfg, Math.min(MAX_DRAWN_EDGES, dfg.activities.size * 3));
  if (more.edges.length < dfg.edges.length)
    tabs.push({ label: 'More paths', blocks: [drawing(more, dfg, 'frequency')] });
  if (!isAll && (dfg.edges.length <= MAX_DRAWN_EDGES || more.edges.length === dfg.edges.length))
    tabs.push({ label: 'All paths', blocks: [drawing(dfg, dfg, 'frequency')] });
  if (dfg.edges.some(({ meanSeconds }) => meanSeconds !== null)) {
    const tab = { label: 'Time', blocks: [drawing(timed, main, 'time', cells)] };
    tabs.splice(dfg.measure === 'time' ? 0 : tabs.length, 0, tab);
  }
  return { kind: 'tabs', title: 'Process map', tabs };
}

/** Without the log, the paths through a dropped activity cannot be joined up. */
function withoutRareActivities(dfg: Dfg): Dfg {
  if (dfg.activities.size <= PAGE.activities) return dfg;
  const kept = new Map([...dfg.activities].sort((a, b) => b[1] - a[1]).slice(0, PAGE.activities));
  const among = (counts: ReadonlyMap<string, number>) =>
    new Map([...counts].filter(([activity]) => kept.has(activity)));
  const edges = dfg.edges.filter(({ from, to }) => kept.has(from) && kept.has(to));
  return new Dfg(kept, edges, among(dfg.starts), among(dfg.ends), dfg.measure, dfg.details);
}
