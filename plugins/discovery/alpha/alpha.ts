// The alpha algorithm of van der Aalst, Weijters and Maruster, "Workflow mining: discovering process models from
// event logs" (2004). Its maximal pairs are maximal cliques, found as by Bron and Kerbosch (1973), with a pivot.
import { type EventLog, type Monitor, NetBuilder, type PetriNet, SluiceError, unmonitored } from 'sluice-pm/sdk';

const MOST_PLACES = 10_000;

/** A net with a place for each largest pair of sets of activities, where each of the one causes each of the other. */
export function discoverAlphaNet(log: EventLog, monitor: Monitor = unmonitored): PetriNet {
  const names = log.activities.toSorted();
  const rank = new Map(names.map((name, index) => [name, index]));
  const ranks = log.activities.map((name) => rank.get(name) ?? 0);
  const follows = names.map(() => new Set<number>());
  const [starts, ends] = [new Set<number>(), new Set<number>()];
  for (const { codes } of log.variants()) {
    if (codes.length === 0) continue;
    starts.add(ranks[codes[0]]);
    ends.add(ranks[codes[codes.length - 1]]);
    for (let i = 1; i < codes.length; i++) follows[ranks[codes[i - 1]]].add(ranks[codes[i]]);
  }
  const net = new NetBuilder();
  const transitions = names.map((name) => net.addTransition(name));
  const addPlace = (before: Iterable<number>, after: Iterable<number>, id?: string) => {
    const place = net.addPlace(id);
    for (const activity of before) net.addArc(transitions[activity], place);
    for (const activity of after) net.addArc(place, transitions[activity]);
    return place;
  };
  net.markInitial(addPlace([], starts, 'source'));
  for (const [before, after] of maximalPairs(follows, monitor)) addPlace(before, after);
  net.markFinal(addPlace(ends, [], 'sink'));
  if (names.length === 0 || log.variants().some(({ codes }) => codes.length === 0))
    net.connect(['source'], null, ['sink']);
  return net.build();
}

/** Vertex `a` stands for an activity before the place, and `a + size` for the same after it. */
function maximalPairs(follows: readonly ReadonlySet<number>[], monitor: Monitor): [number[], number[]][] {
  const size = follows.length;
  const isBefore = (vertex: number) => vertex < size;
  const fits = (u: number, v: number): boolean => {
    const [a, b] = [Math.min(u, v) % size, Math.max(u, v) % size];
    return a !== b && !follows[b].has(a) && follows[a].has(b) === (isBefore(u) !== isBefore(v));
  };
  const pairs: [number[], number[]][] = [];
  const grow = (chosen: number[], open: number[], closed: number[]): void => {
    monitor.checkpoint();
    if (open.length + closed.length === 0) {
      const sorted = chosen.toSorted((a, b) => a - b);
      if (
        pairs.push([sorted.filter(isBefore), sorted.filter((v) => !isBefore(v)).map((v) => v - size)]) > MOST_PLACES
      ) {
        throw new SluiceError(
          'The alpha net would have more than 10,000 places.\nFilter the log, or use inductive-miner.',
        );
      }
      return;
    }
    const pivot = closed[0] ?? open[0];
    for (const vertex of open.filter((other) => !fits(pivot, other))) {
      const near = (others: number[]) => others.filter((other) => fits(vertex, other));
      grow([...chosen, vertex], near(open), near(closed));
      open.splice(open.indexOf(vertex), 1);
      closed.push(vertex);
    }
  };
  // Each pair grows from the least activity on each of its sides, so no clique with an empty side is ever visited.
  const usable = [...follows.keys()].filter((activity) => !follows[activity].has(activity));
  const vertices = [...usable, ...usable.map((activity) => activity + size)];
  for (const first of usable) {
    const near = vertices.filter((vertex) => fits(first, vertex));
    for (const second of near.filter((vertex) => !isBefore(vertex))) {
      const both = near.filter((vertex) => fits(second, vertex));
      const isLater = (vertex: number) => vertex > (isBefore(vertex) ? first : second);
      grow(
        [first, second],
        both.filter(isLater),
        both.filter((vertex) => !isLater(vertex)),
      );
    }
  }
  return pairs;
}
