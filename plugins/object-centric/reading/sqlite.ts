// The SQLite format of OCEL 2.0, and pm4py's for 1.0.
import { type Context, InputError, type InputFile } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { textOf } from '../log/values.js';
import { withTables } from './sqlite-file.js';
import { type SourceTable, TableReader } from './tables.js';

type Tables = ReadonlyMap<string, () => SourceTable>;

export function readSqlite(file: InputFile, builder: OcelBuilder, context: Context): Promise<void> {
  return withTables(file, context, async (tables, holdsMore) => {
    builder.sourceHoldsMore = holdsMore;
    const reader = new TableReader(builder);
    const ofOcel = (name: string) => {
      const table = tables.get(name)?.();
      return table && reader.find(table, 'id') >= 0 ? table : undefined;
    };
    const [listed, events] = [ofOcel('event'), ofOcel('events')];
    if (listed) await readByType(tables, listed, builder);
    else if (events) {
      const objects = ofOcel('objects');
      if (objects) await reader.objects(objects);
      await reader.events(events);
    } else {
      const names = [...tables.keys()].filter((name) => !name.startsWith('sqlite_'));
      const problem = `it is no OCEL. Its tables are: ${names.slice(0, 20).join(', ') || 'none'}.`;
      throw new InputError(
        { file: file.name },
        problem,
        `To read one as a log, add query='select * from ${names[0] ?? 'TABLE'}'.`,
      );
    }
    for (const [name, from] of [
      ['event_object', 'events'],
      ['relations', 'events'],
      ['object_object', 'objects'],
    ] as const) {
      const table = tables.get(name)?.();
      if (table) await reader.relations(table, from);
    }
  });
}

/** In 2.0, `event` and `object` list the ids, and a table for each type has the times and the values. */
async function readByType(tables: Tables, events: SourceTable, builder: OcelBuilder): Promise<void> {
  const reader = new TableReader(builder);
  const eachListed = async (table: SourceTable | undefined, visit: (id: string, type: string) => void) => {
    const [id, type] = table ? [reader.require(table, 'id'), reader.require(table, 'type')] : [];
    await table?.each((cells) => visit(textOf(cells[id as number]), textOf(cells[type as number])));
  };
  const [activities, types] = [new Set<string>(), new Set<string>()];
  await eachListed(tables.get('object')?.(), (id, type) => {
    builder.object(id, type);
    types.add(type);
  });
  await eachListed(events, (id, activity) => {
    builder.events.ids.add(id);
    activities.add(activity);
  });
  const listed = builder.events.ids.size;
  for (const [type, table] of await typeTables(tables, 'object', types, reader)) await reader.objects(table, type);
  for (const [activity, table] of await typeTables(tables, 'event', activities, reader))
    await reader.events(table, activity);
  const rows = builder.events.allRows();
  if (!rows.subarray(0, listed).includes(-1)) return;
  // An event that its type's table lacks is kept, without a time.
  await eachListed(events, (id, activity) => {
    const number = builder.events.ids.find(id);
    if (rows[number] >= 0 || builder.events.rowOf(number) >= 0) return;
    builder.beginEvent(id, activity, undefined);
    builder.endEvent();
  });
}

/** Each type's table, by the map of types, or else by the type's own name. */
async function typeTables(
  tables: Tables,
  of: 'event' | 'object',
  used: Set<string>,
  reader: TableReader,
): Promise<[string, SourceTable][]> {
  const suffixes = new Map<string, string>();
  const map = tables.get(`${of}_map_type`)?.();
  if (map) {
    const [type, suffix] = [reader.require(map, 'type'), reader.require(map, 'typeMap')];
    await map.each((cells) => suffixes.set(textOf(cells[type]), textOf(cells[suffix])));
  }
  for (const type of used) if (!suffixes.has(type)) suffixes.set(type, type);
  return [...suffixes].flatMap(([type, suffix]): [string, SourceTable][] => {
    const [table] = [suffix, suffix.replace(/\W/g, '')].flatMap(
      (name) => tables.get(`${of}_${name}`.toLowerCase())?.() ?? [],
    );
    return table ? [[type, table]] : [];
  });
}
