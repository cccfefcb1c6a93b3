// The splits and the joins of the split miner.
import { strongComponents, weakComponents } from 'sluice-pm/experimental';
import type { Monitor } from 'sluice-pm/sdk';
import type { Arc } from './pruned-graph.js';

/** Nested gateways over arcs, which are given by their index. */
export type Gateway = number | { readonly kind: 'xor' | 'and'; readonly branches: readonly Gateway[] };

/** How strongly two arcs are known to carry tokens at once; 0 if they exclude each other. */
type Together = (a: number, b: number) => number;

const MOST_MARKINGS = 5000;

/**
 * Arcs that are concurrent with the same others share an exclusive gateway, and those concurrent with each other a
 * parallel one. Where no nesting of gateways expresses the relation, its weakest pairs count as exclusive.
 */
export function gatewayOver(arcs: readonly number[], together: Together): Gateway {
  if (arcs.length === 1) return arcs[0];
  for (const kind of ['xor', 'and'] as const) {
    const links = arcs.map((a, i) =>
      [...arcs.keys()].filter((j) => j > i && together(a, arcs[j]) > 0 === (kind === 'xor')),
    );
    const groups = weakComponents(links).map((group) => group.map((at) => arcs[at]));
    if (groups.length > 1) return { kind, branches: groups.map((group) => gatewayOver(group, together)) };
  }
  const strengths = arcs.flatMap((a, i) => arcs.slice(i + 1).map((b) => together(a, b))).filter(Boolean);
  const weak = strengths.sort((a, b) => a - b)[strengths.length >> 3];
  return gatewayOver(arcs, (a, b) => (together(a, b) > weak ? together(a, b) : 0));
}

/** The sets of arcs that a gateway can serve at once; no more than the search for joins could follow. */
function outcomes(gateway: Gateway): number[][] {
  if (typeof gateway === 'number') return [[gateway]];
  const branches = gateway.branches.map(outcomes);
  if (gateway.kind === 'xor') return branches.flat();
  return branches.reduce((sets, more) =>
    sets.flatMap((set) => more.map((other) => [...set, ...other])).slice(0, MOST_MARKINGS),
  );
}

/** The pairs of arcs on which tokens arrive together, or else the nodes whose splits may be at fault. */
export type Arrivals = { readonly together: Together } | { readonly suspects: readonly number[] };

/**
 * Plays the model with every join as an inclusive one, which waits for all the tokens that can still come. If the same
 * arcs always arrive together, parallel and exclusive gateways can do the joins' work.
 */
export function arrivals(
  arcs: readonly Arc[],
  splits: readonly (Gateway | undefined)[],
  start: number,
  monitor: Monitor,
): Arrivals {
  const rank = waitingOrder(arcs, splits.length, start, monitor);
  const choices = splits.map((split) => (split === undefined ? [[]] : outcomes(split)));
  const pairs = new Set<number>();
  const arrived: { arcs: number[]; forks: number[] }[] = [];
  // A token remembers the last node that put it beside others.
  type Token = { readonly arc: number; readonly fork?: number };
  const markings: Token[][] = [];
  const seen = new Set<string>();
  const forksOf = (tokens: readonly Token[]) => tokens.flatMap(({ fork }) => fork ?? []);
  const fire = (node: number, fork: number | undefined, others: readonly Token[]): Token[] | undefined => {
    for (const choice of choices[node]) {
      const clash = others.find(({ arc }) => choice.includes(arc));
      if (clash) return [clash];
      const made = choice.map((arc) => ({ arc, fork: choice.length > 1 ? node : fork }));
      const marking = [...others, ...made].sort((a, b) => a.arc - b.arc);
      const key = marking.map(({ arc }) => arc).join();
      if (marking.length > 0 && seen.size < seen.add(key).size) markings.push(marking);
    }
    return undefined;
  };
  fire(start, undefined, []);
  for (const marking of markings) {
    monitor.checkpoint();
    const node = marking.map(({ arc }) => arcs[arc].to).reduce((a, b) => (rank[b] < rank[a] ? b : a));
    const [taken, others] = [true, false].map((here) => marking.filter(({ arc }) => (arcs[arc].to === node) === here));
    for (const a of taken) for (const b of taken) pairs.add(a.arc * arcs.length + b.arc);
    arrived.push({ arcs: taken.map(({ arc }) => arc), forks: forksOf(marking) });
    const clash = fire(node, others.length > 0 ? taken[0].fork : undefined, others);
    if (clash || markings.length > MOST_MARKINGS) return { suspects: forksOf(clash ?? marking) };
  }
  const together = (a: number, b: number) => Number(pairs.has(a * arcs.length + b));
  const partners = arcs.map((): number[] => []);
  for (const pair of pairs) partners[Math.floor(pair / arcs.length)].push(pair % arcs.length);
  // A parallel join would wait in vain where an arc that could have come along is missing.
  const stuck = arrived.filter(({ arcs: came }) =>
    partners[came[0]].some((other) => !came.includes(other) && came.every((arc) => together(arc, other))),
  );
  if (stuck.length === 0) return { together };
  const lacking = new Set(stuck.flatMap(({ arcs: came }) => came));
  const fuller = arrived.filter(({ arcs: came }) => came.length > 1 && came.some((arc) => lacking.has(arc)));
  return { suspects: fuller.flatMap(({ forks }) => forks) };
}

/** A rank for each node, such that a loop comes whole before whatever follows it: Bourdoncle's weak topological order. */
function waitingOrder(arcs: readonly Arc[], size: number, start: number, monitor: Monitor): Int32Array {
  const successors = Array.from({ length: size }, (): number[] => []);
  for (const { from, to } of arcs) successors[from].push(to);
  const nearestFirst = new Set([start]);
  for (const node of nearestFirst) for (const next of successors[node]) nearestFirst.add(next);
  const rank = new Int32Array(size);
  const pending = [[...nearestFirst]];
  for (let nodes = pending.pop(), next = 0; nodes; nodes = pending.pop()) {
    monitor.checkpoint();
    const [head, ...rest] = nodes;
    rank[head] = next++;
    const index = new Map(rest.map((node, at) => [node, at]));
    const within = rest.map((node) => successors[node].flatMap((to) => index.get(to) ?? []));
    for (const component of strongComponents(within))
      pending.push(component.sort((a, b) => a - b).map((at) => rest[at]));
  }
  return rank;
}
