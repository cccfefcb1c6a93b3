// Social networks of van der Aalst, Reijers and Song (2005), over the events that have a resource.
import {
  type Categories,
  type EventFacts,
  type EventLog,
  type Monitor,
  SluiceError,
  Table,
  Tabular,
} from 'sluice-pm/sdk';
import { byCodePoint, crossCounts } from './work.js';

export const METRICS = ['handover', 'subcontracting', 'working-together', 'similar-activities'] as const;
const MOST_EDGES = 2_000_000;

/** What the edges of a social network measure. */
export type Metric = (typeof METRICS)[number];

/** A tie between two resources. For similar activities, `count` is how many they share, and `value` is `null` if either never varies. */
export interface Tie {
  readonly from: string;
  readonly to: string;
  readonly count: number;
  readonly value: number | null;
}

/** How the resources of a log relate. */
export class SocialNetwork extends Tabular {
  static override readonly typeId: string = 'SocialNetwork';

  constructor(
    readonly metric: Metric,
    readonly directed: boolean,
    /** Every resource with its number of events, the busiest first. */
    readonly nodes: readonly { readonly name: string; readonly events: number }[],
    /** The strongest first. An undirected edge stands once, with its names in code-point order. */
    readonly edges: readonly Tie[],
  ) {
    super();
  }

  toTable(): Table<object> {
    return new Table(this.edges, [
      { key: 'from', label: this.directed ? 'From' : 'Resource' },
      { key: 'to', label: this.directed ? 'To' : 'With' },
      { key: 'count', label: 'Count' },
      { key: 'value', label: 'Value' },
    ]);
  }
}

export function socialNetwork(facts: EventFacts, metric: Metric, monitor: Monitor): SocialNetwork {
  const resources = facts.resources();
  const { names, codes } = resources;
  const events = new Int32Array(names.length);
  for (let event = 0; event < codes.length; event++) if (codes.get(event) >= 0) events[codes.get(event)]++;
  const directed = metric === 'handover' || metric === 'subcontracting';
  const ties =
    metric === 'similar-activities'
      ? correlations(resources, facts.activities(), monitor)
      : countedTies(facts.log, resources, metric, monitor);
  const edges = ties.map((tie) =>
    directed || byCodePoint(tie.from, tie.to) < 0 ? tie : { ...tie, from: tie.to, to: tie.from },
  );
  const nodes = names.map((name, code) => ({ name, events: events[code] })).sort((a, b) => b.events - a.events);
  return new SocialNetwork(
    metric,
    directed,
    nodes,
    edges.sort((a, b) => (b.value ?? -2) - (a.value ?? -2)),
  );
}

function countedTies(
  { offsets, caseCount }: EventLog,
  { names, codes }: Categories,
  metric: Metric,
  monitor: Monitor,
): Tie[] {
  const counts = new Map<number, number>();
  const lastCase = new Int32Array(names.length).fill(-1);
  const together = metric === 'working-together';
  let total = 0;
  const count = (from: number, to: number): void => {
    const key = from * names.length + to;
    if (counts.set(key, (counts.get(key) ?? 0) + 1).size > MOST_EDGES) throw tooLarge();
    total++;
  };
  const people: number[] = [];
  for (let trace = 0; trace < caseCount; trace++) {
    if ((trace & 63) === 0) monitor.checkpoint();
    let length = 0;
    for (let event = offsets.get(trace), end = offsets.get(trace + 1); event < end; event++) {
      const code = codes.get(event);
      if (code < 0 || (together && lastCase[code] === trace)) continue;
      lastCase[code] = trace;
      if (together) for (let at = 0; at < length; at++) count(Math.min(code, people[at]), Math.max(code, people[at]));
      else if (metric === 'handover' && length > 0) count(people[length - 1], code);
      else if (length > 1 && people[length - 2] === code && people[length - 1] !== code)
        count(code, people[length - 1]);
      people[length++] = code;
    }
  }
  const whole = metric === 'handover' ? total : caseCount;
  return Array.from(counts, ([key, count]) => ({
    from: names[Math.floor(key / names.length)],
    to: names[key % names.length],
    count,
    value: count / whole,
  }));
}

/** Pearson's r between the resources' counts of each activity. The sums are whole numbers, so they are exact. */
function correlations(resources: Categories, activities: Categories, monitor: Monitor): Tie[] {
  const { names } = resources;
  if ((names.length * (names.length - 1)) / 2 > MOST_EDGES) throw tooLarge();
  const profiles = crossCounts(resources, activities).map((counts) => {
    const [done, times] = [[...counts.keys()], [...counts.values()]];
    return { done, times, sum: times.reduce((a, b) => a + b, 0), squares: times.reduce((a, b) => a + b * b, 0) };
  });
  const size = new Set(profiles.flatMap(({ done }) => done)).size;
  const ties: Tie[] = [];
  profiles.forEach((one, from) => {
    monitor.checkpoint();
    const dense = new Float64Array(activities.names.length);
    for (let at = 0; at < one.done.length; at++) dense[one.done[at]] = one.times[at];
    for (let to = from + 1; to < profiles.length; to++) {
      const other = profiles[to];
      let product = 0;
      let count = 0;
      for (let at = 0; at < other.done.length; at++) {
        product += dense[other.done[at]] * other.times[at];
        if (dense[other.done[at]] > 0) count++;
      }
      const spread = Math.sqrt((size * one.squares - one.sum ** 2) * (size * other.squares - other.sum ** 2));
      const value = spread > 0 ? Math.max(-1, Math.min(1, (size * product - one.sum * other.sum) / spread)) : null;
      ties.push({ from: names[from], to: names[to], count, value });
    }
  });
  return ties;
}

function tooLarge(): SluiceError {
  return new SluiceError(
    `The network has more than ${MOST_EDGES} edges, which is the limit.\nFilter the log, or take groups with resourceKey=org:group.`,
  );
}
