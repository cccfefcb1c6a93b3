// Drops a directly-follows graph's rare edges, but keeps every activity on a path from a start to an end.
import { Dfg, type FollowsEdge } from './dfg.js';

/** Keeps the `most` frequent edges, and those that the widest paths to and from each activity need. */
export function simplifyDfg(dfg: Dfg, most: number): Dfg {
  if (most >= dfg.edges.length) return dfg;
  const least = dfg.edges[most - 1]?.count ?? Number.POSITIVE_INFINITY;
  const forward = widestTree(dfg.starts, dfg.edges, 'from', 'to');
  const backward = widestTree(dfg.ends, dfg.edges, 'to', 'from');
  const needed = new Set([...forward.values(), ...backward.values()]);
  const trim = (roots: ReadonlyMap<string, number>, tree: Map<string, unknown>): Map<string, number> =>
    new Map([...roots].filter(([activity, count]) => count >= least || !tree.has(activity)));
  const edges = dfg.edges.filter((edge, index) => index < most || needed.has(edge));
  return new Dfg(dfg.activities, edges, trim(dfg.starts, forward), trim(dfg.ends, backward), dfg.measure, dfg.details);
}

/** Grows a tree from the roots by the heaviest way in. It gives the edge into each activity not reached as a root. */
function widestTree(
  roots: ReadonlyMap<string, number>,
  edges: readonly FollowsEdge[],
  near: 'from' | 'to',
  far: 'from' | 'to',
): Map<string, FollowsEdge> {
  const leaving = new Map<string, FollowsEdge[]>(edges.map((edge) => [edge[near], []]));
  for (const edge of edges) leaving.get(edge[near])?.push(edge);
  const offers = new Map<string, { count: number } | FollowsEdge>([...roots].map(([root, count]) => [root, { count }]));
  const reached = new Set<string>();
  const tree = new Map<string, FollowsEdge>();
  while (offers.size > 0) {
    const [activity, offer] = [...offers].reduce((best, next) => (next[1].count > best[1].count ? next : best));
    offers.delete(activity);
    reached.add(activity);
    if ('from' in offer) tree.set(activity, offer);
    for (const edge of leaving.get(activity) ?? []) {
      if (!reached.has(edge[far]) && edge.count > (offers.get(edge[far])?.count ?? 0)) offers.set(edge[far], edge);
    }
  }
  return tree;
}
