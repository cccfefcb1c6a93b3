// The object-centric directly-follows graph: for each object type, which activity follows which in an object's history.
import { durationFormat } from 'sluice-pm/experimental';
import { type Monitor, Table, Tabular, unmonitored } from 'sluice-pm/sdk';
import type { Ocel } from '../log/ocel.js';

/** One activity right after another, for the objects of a type. */
export interface ObjectEdge {
  readonly type: string;
  readonly from: string;
  readonly to: string;
  /** How often an object takes it, and how many objects do. */
  readonly count: number;
  readonly objects: number;
  readonly meanSeconds: number | null;
}

/** How many objects of a type have an activity first, or last. */
export interface ObjectRim {
  readonly type: string;
  readonly activity: string;
  readonly objects: number;
}

/** The process map of an object-centric log. */
export class ObjectMap extends Tabular {
  static override readonly typeId: string = 'sluice/ObjectMap';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly types: readonly string[],
    readonly activities: readonly { readonly activity: string; readonly events: number }[],
    /** By type, and then most frequent first. */
    readonly edges: readonly ObjectEdge[],
    readonly starts: readonly ObjectRim[],
    readonly ends: readonly ObjectRim[],
  ) {
    super();
  }

  toTable(): Table<ObjectEdge> {
    return new Table(this.edges, [
      { key: 'type', label: 'Object type' },
      { key: 'from', label: 'From' },
      { key: 'to', label: 'To' },
      { key: 'count', label: 'Times' },
      { key: 'objects', label: 'Objects' },
      { key: 'meanSeconds', label: 'Mean time', format: durationFormat(this.workingHours) },
    ]);
  }
}

export function objectMap(ocel: Ocel, monitor: Monitor = unmonitored): ObjectMap {
  const {
    activities: { names, codes },
    types,
    times,
    clock,
  } = ocel;
  // The number after the last activity stands for an object's start and end.
  const rim = names.length;
  const tallies = types.names.map(
    () => new Map<number, { count: number; objects: number; last: number; timed: number; total: number }>(),
  );
  for (let object = 0; object < ocel.objectCount; object++) {
    if (object % 1024 === 0) monitor.checkpoint();
    const history = ocel.historyOf(object);
    const ofType = tallies[types.codes.get(object)];
    for (let at = 0, from = rim, before = Number.NaN; history.length > 0 && at <= history.length; at++) {
      const to = at < history.length ? codes.get(history[at]) : rim;
      const time = to === rim ? Number.NaN : clock.reading(times.get(history[at]));
      let tally = ofType.get(from * (rim + 1) + to);
      if (!tally) {
        tally = { count: 0, objects: 0, last: -1, timed: 0, total: 0 };
        ofType.set(from * (rim + 1) + to, tally);
      }
      tally.count++;
      if (tally.last !== object) tally.objects++;
      tally.last = object;
      if (time >= before) {
        tally.timed++;
        tally.total += time - before;
      }
      from = to;
      before = time;
    }
  }
  const [edges, starts, ends] = [[] as ObjectEdge[], [] as ObjectRim[], [] as ObjectRim[]];
  for (const [code, type] of types.names.entries()) {
    for (const [key, { count, objects, timed, total }] of [...tallies[code]].sort((a, b) => b[1].count - a[1].count)) {
      const [from, to] = [names[Math.floor(key / (rim + 1))], names[key % (rim + 1)]];
      if (from === undefined) starts.push({ type, activity: to, objects });
      else if (to === undefined) ends.push({ type, activity: from, objects });
      else edges.push({ type, from, to, count, objects, meanSeconds: timed > 0 ? total / timed / 1000 : null });
    }
  }
  const activities = names.map((activity) => ({ activity, events: 0 }));
  for (let event = 0; event < ocel.eventCount; event++) activities[codes.get(event)].events++;
  return Object.assign(
    new ObjectMap(types.names, activities, edges, starts, ends),
    clock.hours && { workingHours: clock.description },
  );
}
