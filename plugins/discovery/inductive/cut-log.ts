import { type Cut, findCut } from './cuts.js';
import { followsGraph, withoutRareEdges } from './follows-graph.js';
import { splitLog } from './split.js';
import type { Sublog } from './sublog.js';

/** One step of the inductive miner: the first cut of the log's filtered follows graph, with a sublog for each part. */
export function cutLog(log: Sublog, noise: number): { operator: Cut['operator']; parts: Sublog[] } | undefined {
  const cut = findCut(withoutRareEdges(followsGraph(log), noise));
  return cut && { operator: cut.operator, parts: splitLog(log, cut) };
}
