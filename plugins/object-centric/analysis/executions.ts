// Process executions by a leading type, and their variants: Adams, Schuster, Schmitz, Schuh and van der Aalst,
// "Defining cases and variants for object-centric event data" (2022).
import { durationFormat } from 'sluice-pm/experimental';
import { formatValue, type Monitor, SluiceError, Table, Tabular, unmonitored } from 'sluice-pm/sdk';
import type { Ocel } from '../log/ocel.js';
import { shapeKey } from './shape.js';

/** An object of the leading type, with the objects that are nearest to it and all their events. */
export interface Execution {
  /** The id of the leading object. */
  readonly id: string;
  /** From 1, most frequent first. */
  readonly variant: number;
  readonly objects: number;
  readonly events: number;
  readonly seconds: number | null;
}

/** The executions that are the same but for their ids and times. */
export interface ExecutionVariant {
  readonly variant: number;
  readonly executions: number;
  readonly example: string;
  /** The number of objects of each type. */
  readonly types: Readonly<Record<string, number>>;
  readonly events: number;
  readonly meanSeconds: number | null;
  /** Of the most frequent variants: the example's objects, each with its events as indices into `activities`. */
  readonly lanes?: {
    readonly objects: readonly { readonly type: string; readonly events: readonly number[] }[];
    readonly activities: readonly string[];
  };
}

/** The process executions of an object-centric log. Its table has a row for each. */
export class Executions extends Tabular {
  static override readonly typeId: string = 'sluice/Executions';
  /** The clock's description, if only working time was counted. */
  declare readonly workingHours?: string;

  constructor(
    readonly type: string,
    /** All the log's object types. */
    readonly types: readonly string[],
    readonly variants: readonly ExecutionVariant[],
    readonly executions: readonly Execution[],
  ) {
    super();
  }

  toTable(): Table<Execution> {
    return new Table(this.executions, [
      { key: 'id', label: this.type },
      { key: 'variant', label: 'Variant' },
      { key: 'objects', label: 'Objects' },
      { key: 'events', label: 'Events' },
      { key: 'seconds', label: 'Duration', format: durationFormat(this.workingHours) },
    ]);
  }
}

const VARIANTS_WITH_LANES = 50;
/** The executions together may hold each relation of the log this many times, once they are past a million. */
const [MOST_OVERLAP, ALWAYS_ALLOWED] = [30, 1_000_000];

export function findExecutions(ocel: Ocel, type: string, monitor: Monitor = unmonitored): Executions {
  const [leading, { types, activities, times }] = [ocel.typeCode(type), ocel];
  const extract = (leader: number) => {
    const members = nearestObjects(ocel, leader);
    const events = new Map<number, number>();
    const numbered = (event: number) => events.get(event) ?? events.set(event, events.size).size - 1;
    const objects = members.map((object) => ({
      type: types.codes.get(object),
      events: Array.from(ocel.historyOf(object), numbered),
    }));
    return {
      objects,
      events: [...events.keys()],
      activities: Array.from(events.keys(), (event) => activities.codes.get(event)),
    };
  };
  const groups = new Map<string, { leader: number; rows: (Omit<Execution, 'variant'> & { variant: number })[] }>();
  const executions: Execution[] = [];
  let room = Math.max(ALWAYS_ALLOWED, MOST_OVERLAP * ocel.parts.eventObjects.targets.length);
  for (let leader = 0; leader < ocel.objectCount; leader++) {
    if (types.codes.get(leader) !== leading || ocel.historyOf(leader).length === 0) continue;
    monitor.progress(leader, ocel.objectCount);
    const shape = extract(leader);
    room -= shape.objects.reduce((sum, { events }) => sum + events.length, 0);
    if (room < 0) throw tooEntangled(shape.objects, types.names);
    const known = shape.events
      .map((event) => times.get(event))
      .filter((time) => !Number.isNaN(time))
      .sort((a, b) => a - b);
    const seconds = known.length > 0 ? ocel.clock.seconds(known[0], known[known.length - 1]) : null;
    const row = {
      id: ocel.objectId(leader),
      variant: 0,
      objects: shape.objects.length,
      events: shape.events.length,
      seconds,
    };
    const key = shapeKey(shape, monitor);
    groups.get(key)?.rows.push(row) ?? groups.set(key, { leader, rows: [row] });
    executions.push(row);
  }
  const variants = [...groups.values()]
    .sort((a, b) => b.rows.length - a.rows.length)
    .map(({ leader, rows }, index): ExecutionVariant => {
      for (const row of rows) row.variant = index + 1;
      const shape = extract(leader);
      const objects = shape.objects.map((object) => ({ type: types.names[object.type], events: object.events }));
      const [counts, durations] = [new Map<string, number>(), rows.flatMap(({ seconds }) => seconds ?? [])];
      for (const object of objects) counts.set(object.type, (counts.get(object.type) ?? 0) + 1);
      return {
        ...{
          variant: index + 1,
          executions: rows.length,
          example: rows[0].id,
          types: Object.fromEntries(counts),
          events: rows[0].events,
        },
        meanSeconds: durations.length > 0 ? durations.reduce((a, b) => a + b) / durations.length : null,
        ...(index < VARIANTS_WITH_LANES && {
          lanes: { objects, activities: shape.activities.map((code) => activities.names[code]) },
        }),
      };
    });
  return Object.assign(
    new Executions(type, types.names, variants, executions),
    ocel.clock.hours && { workingHours: ocel.clock.description },
  );
}

/** The leader, and of each other type the objects that the fewest shared events lead to. */
function nearestObjects(ocel: Ocel, leader: number): number[] {
  const { names, codes } = ocel.types;
  const [members, reached] = [[leader], new Set([codes.get(leader)])];
  for (let ring = new Set([leader]); ring.size > 0 && reached.size < names.length; ) {
    const events = new Set([...ring].flatMap((object) => [...ocel.historyOf(object)]));
    ring = new Set(
      [...events].flatMap((event) => ocel.objectsOf(event).filter((object) => !reached.has(codes.get(object)))),
    );
    for (const object of ring) {
      members.push(object);
      reached.add(codes.get(object));
    }
  }
  return members;
}

function tooEntangled(
  objects: readonly { type: number; events: readonly number[] }[],
  names: readonly string[],
): SluiceError {
  const busiest = objects.reduce((a, b) => (b.events.length > a.events.length ? b : a));
  return new SluiceError(
    `The executions overlap too much: one "${names[busiest.type]}" alone brings ${formatValue(busiest.events.length)} events into each that it joins.\n` +
      `Leave that type out first: filter-ocel types='${names[busiest.type]}' keep=false.`,
  );
}
