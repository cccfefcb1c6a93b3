/** For each event of a trace, the nodes of the events that caused it, and of those that it caused. */
export interface Links {
  readonly inputs: number[][];
  readonly outputs: number[][];
}

/**
 * Links each event to the latest event of each of its causes, unless an earlier event of its own kind has used that,
 * or it leads there through a later cause anyway. With `mend`, an event that lacks a link gets one to its neighbour.
 */
export function linksOf(nodes: readonly number[], causes: readonly ReadonlySet<number>[], mend: boolean): Links {
  const links: Links = { inputs: nodes.map(() => []), outputs: nodes.map(() => []) };
  const link = (from: number, to: number) => {
    links.inputs[to].push(nodes[from]);
    links.outputs[from].push(nodes[to]);
  };
  // For the latest event of each node: its position, and for each node the latest of its events that leads to it.
  const latest = new Map<number, { at: number; past: Map<number, number> }>();
  for (const [at, node] of nodes.entries()) {
    const used = latest.get(node)?.at ?? -1;
    const past = new Map([[node, at]]);
    const candidates = [...causes[node]]
      .flatMap((cause) => latest.get(cause) ?? [])
      .filter((event) => event.at >= used);
    for (const event of candidates.sort((a, b) => b.at - a.at)) {
      const isOwn = nodes[event.at] === node;
      if (isOwn ? links.inputs[at].length > 0 : (past.get(nodes[event.at]) ?? -1) >= event.at) continue;
      link(event.at, at);
      for (const [other, position] of event.past) past.set(other, Math.max(position, past.get(other) ?? -1));
    }
    if (mend && at > 0 && links.inputs[at].length === 0) link(at - 1, at);
    latest.set(node, { at, past });
  }
  for (let at = 0; mend && at + 1 < nodes.length; at++) if (links.outputs[at].length === 0) link(at, at + 1);
  return links;
}
