// The strict sequence cut of Leemans, "Robust process mining with guarantees" (2017).
import { strongComponents } from 'sluice-pm/experimental';
import type { FollowsGraph } from './follows-graph.js';

/** Parts in order, such that every activity leads to all those of later parts and to none of earlier ones. */
export function sequenceParts(graph: FollowsGraph): number[][] {
  const parts = finestParts(graph);
  return parts.length > 2 ? keepOptionalTogether(graph, parts) : parts;
}

/** For each activity, the index of its part; -1 if it has none. */
export function partIndex(parts: readonly (readonly number[])[], size: number): Int32Array {
  const partOf = new Int32Array(size).fill(-1);
  for (const [index, part] of parts.entries()) for (const node of part) partOf[node] = index;
  return partOf;
}

function finestParts({ nodes, successors }: FollowsGraph): number[][] {
  const inPlay = new Set(nodes);
  const components = strongComponents(successors).filter(([node]) => inPlay.has(node));
  if (components.length === 1) return components;
  const componentOf = partIndex(components, successors.length);
  // Components come last first, so bit j of a component's reach concerns a later one exactly if j is below its index.
  const reach: bigint[] = [];
  components.forEach((component, index) => {
    reach[index] = 1n << BigInt(index);
    const targets = new Set(component.flatMap((node) => successors[node].map((next) => componentOf[next])));
    for (const target of targets) reach[index] |= reach[target];
  });
  const parts: number[][] = [[]];
  let reachedByAll = -1n;
  for (let index = components.length - 1; index >= 0; index--) {
    for (const node of components[index]) parts[parts.length - 1].push(node);
    reachedByAll &= reach[index];
    if (index > 0 && BigInt.asUintN(index, ~reachedByAll) === 0n) parts.push([]);
  }
  return parts;
}

/** A range of parts, with the earliest part that leads straight into it and the latest that it leads straight to. */
interface Span {
  first: number;
  last: number;
  from: number;
  to: number;
}

/** Joins a part that can be skipped with the neighbours that occur only with it, so that they are skipped as one. */
function keepOptionalTogether({ successors, starts, ends }: FollowsGraph, parts: number[][]): number[][] {
  const partOf = partIndex(parts, successors.length);
  const spans = parts.map((_, index): Span => ({ first: index, last: index, from: index, to: index }));
  parts.forEach((part, index) => {
    for (const node of part) {
      if (starts[node]) spans[index].from = -1;
      if (ends[node]) spans[index].to = parts.length;
      for (const next of successors[node]) {
        spans[index].to = Math.max(spans[index].to, partOf[next]);
        spans[partOf[next]].from = Math.min(spans[partOf[next]].from, index);
      }
    }
  });
  for (let at = 0; at < spans.length; at++) {
    const { first, last } = spans[at];
    const isSkipped = spans.some((span, index) => (index < at ? span.to > last : index > at && span.from < first));
    if (!isSkipped) continue;
    let [low, high] = [at, at];
    while (low > 0 && spans[low - 1].to <= last) low--;
    while (high + 1 < spans.length && spans[high + 1].from >= first) high++;
    const joined = spans
      .slice(low, high + 1)
      .reduce((a, b) => ({ first: a.first, last: b.last, from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) }));
    spans.splice(low, high + 1 - low, joined);
    at = low;
  }
  return spans.map(({ first, last }) => parts.slice(first, last + 1).flat());
}
