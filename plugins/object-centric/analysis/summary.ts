import { Keys, Table, Tabular } from 'sluice-pm/sdk';
import { rangeOf } from '../log/groups.js';
import type { Ocel } from '../log/ocel.js';

/** How two object types hang together. */
export interface TypeLink {
  readonly from: string;
  readonly to: string;
  /** With a qualifier, it counts relations between objects; without, the events that have both types. */
  readonly qualifier?: string;
  readonly count: number;
}

/** The size of an object-centric log, and how its types hang together. */
export class OcelSummary extends Tabular {
  static override readonly typeId: string = 'sluice/OcelSummary';
  readonly events: number;
  readonly objects: number;
  /** The distinct pairs of an event and an object. */
  readonly relations: number;
  readonly objectRelations: number;
  readonly start: Date | null;
  readonly end: Date | null;
  /** The events of each activity. */
  readonly activities: ReadonlyMap<string, number>;
  /** `events` counts those that have the type, `relations` their objects of it, and `most` is the most in one event. */
  readonly types: readonly { type: string; objects: number; events: number; relations: number; most: number }[];
  readonly links: readonly TypeLink[];
  /** @internal By type, its objects that have events. An earlier release did not store them. */
  readonly active?: ReadonlyMap<string, number>;

  constructor(ocel: Ocel) {
    super();
    const {
      activities,
      types: { names, codes },
      parts,
    } = ocel;
    const types = names.map((type) => ({ type, objects: 0, events: 0, relations: 0, most: 0 }));
    const byActivity = activities.names.map(() => 0);
    // By qualifier, with -1 for shared events, and then by the two types.
    const links = new Map<number, number>();
    const link = (qualifier: number, from: number, to: number) => {
      const key = ((qualifier + 1) * names.length + from) * names.length + to;
      links.set(key, (links.get(key) ?? 0) + 1);
    };
    const inEvent = new Int32Array(names.length);
    const hasEvents = new Uint8Array(ocel.objectCount);
    for (let event = 0; event < ocel.eventCount; event++) {
      const objects = ocel.objectsOf(event);
      for (const object of objects) hasEvents[object] = 1;
      byActivity[activities.codes.get(event)]++;
      const present = objects.map((object) => codes.get(object)).filter((type) => inEvent[type]++ === 0);
      for (const type of present) {
        types[type].events++;
        types[type].relations += inEvent[type];
        types[type].most = Math.max(types[type].most, inEvent[type]);
        inEvent[type] = 0;
        for (const other of present) if (type < other) link(-1, type, other);
      }
    }
    const { offsets, targets, qualifiers } = parts.objectObjects;
    const active = names.map(() => 0);
    for (let object = 0; object < ocel.objectCount; object++) {
      types[codes.get(object)].objects++;
      active[codes.get(object)] += hasEvents[object];
      for (const at of rangeOf(offsets, object))
        link(qualifiers.get(at), codes.get(object), codes.get(targets.get(at)));
    }
    [this.events, this.objects, this.objectRelations] = [ocel.eventCount, ocel.objectCount, targets.length];
    this.relations = types.reduce((sum, type) => sum + type.relations, 0);
    [this.start, this.end] = parts.events
      .timeRange(Keys.time)
      .map((time) => (Number.isFinite(time) ? new Date(time) : null));
    this.activities = new Map(activities.names.map((name, code) => [name, byActivity[code]]));
    this.types = types;
    this.active = new Map(names.map((type, code) => [type, active[code]]));
    this.links = Array.from(links, ([key, count]) => {
      const qualifier = parts.qualifiers[Math.floor(key / names.length ** 2) - 1];
      const ends = { from: names[Math.floor(key / names.length) % names.length], to: names[key % names.length] };
      return qualifier === undefined ? { ...ends, count } : { ...ends, qualifier, count };
    });
  }

  toJSON() {
    const { events, objects, relations, objectRelations, start, end, links } = this;
    const types = Object.fromEntries(this.types.map((each) => [each.type, each.objects]));
    return {
      events,
      objects,
      relations,
      activities: Object.fromEntries(this.activities),
      types,
      objectRelations,
      start,
      end,
      links,
    };
  }

  toTable(): Table<object> {
    return new Table(
      this.types.map(({ relations, ...type }) => ({ ...type, eventsEach: relations / type.objects })),
      [
        { key: 'type', label: 'Object type' },
        { key: 'objects', label: 'Objects' },
        { key: 'events', label: 'Events' },
        { key: 'eventsEach', label: 'Events per object' },
        { key: 'most', label: 'Most in one event' },
      ],
    );
  }
}
