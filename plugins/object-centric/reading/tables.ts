// The tables of a relational OCEL, whether they lie in SQLite or in a bundle.
import { InputError } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import type { ValueType } from '../log/ocel.js';
import { isMissing, textOf } from '../log/values.js';

export interface SourceTable {
  readonly name: string;
  /** A type is known only where the table itself has one. */
  readonly columns: readonly { readonly name: string; readonly type?: ValueType }[];
  each(onRow: (cells: readonly unknown[]) => void): void | Promise<void>;
}

/** The names that each column of the standard goes by, in lower case and with `_` for `:`. */
const ROLES = {
  id: /^ocel_(id|eid|oid)$/,
  event: /^ocel_(event_id|eid)$/,
  object: /^ocel_(object_id|oid)$/,
  source: /^ocel_source_id$/,
  target: /^ocel_target_id$/,
  qualifier: /^ocel_qualifier$/,
  type: /^ocel_(type|activity)$/,
  typeMap: /^ocel_type_map$/,
  time: /^ocel_time(stamp)?$/,
  field: /^ocel_(changed_)?field$/,
};

const plain = (name: string) => name.toLowerCase().replace(':', '_');

/** Reads the tables into a builder. */
export class TableReader {
  constructor(private readonly builder: OcelBuilder) {}

  /** The index of a column; -1 if there is none. */
  find({ columns }: SourceTable, role: keyof typeof ROLES): number {
    return columns.findIndex(({ name }) => ROLES[role].test(plain(name)));
  }

  require(table: SourceTable, role: keyof typeof ROLES): number {
    if (this.find(table, role) >= 0) return this.find(table, role);
    const problem = `the table "${table.name}" has no column for the ${role}; it has ${table.columns.map(({ name }) => name).join(', ')}.`;
    throw new InputError(this.builder.place, problem, 'Export it again.');
  }

  /** The columns that are attributes. With a type's name, they are declared for it. */
  attributes(
    table: SourceTable,
    of: 'events' | 'objects',
    typeName?: string,
  ): { name: string; type?: ValueType; at: number }[] {
    const own = table.columns.flatMap((column, at) =>
      Object.values(ROLES).some((role) => role.test(plain(column.name))) ? [] : { ...column, at },
    );
    if (typeName === undefined) return own;
    this.builder.declare(of, typeName);
    for (const { name, type } of own) this.builder.declare(of, typeName, name, type);
    // These declarations come before all the values that they are for.
    this.builder.isDeclaredLate = false;
    return own.map((column) => ({ ...column, type: this.builder.declared[of].get(typeName)?.get(column.name) }));
  }

  /** Without `activity`, a column has it. */
  async events(table: SourceTable, activity?: string): Promise<void> {
    const { builder } = this;
    const [id, time] = [this.require(table, 'id'), this.find(table, 'time')];
    const type = activity === undefined ? this.require(table, 'type') : -1;
    const attributes = this.attributes(table, 'events', activity);
    await table.each((cells) => {
      if (builder.events.rowOf(builder.events.ids.find(textOf(cells[id]))) >= 0)
        return builder.count("rows that repeat an event's id, left out");
      builder.beginEvent(cells[id], activity ?? cells[type], cells[time]);
      for (const { name, type: kind, at } of attributes) builder.eventValue(name, cells[at], kind);
      builder.endEvent();
    });
  }

  /** A row that names a changed field gives only that value; any other gives them all. Without `typeName`, a column has it. */
  async objects(table: SourceTable, typeName?: string): Promise<void> {
    const { builder } = this;
    const [id, time, field] = [this.require(table, 'id'), this.find(table, 'time'), this.find(table, 'field')];
    const type = typeName === undefined ? this.require(table, 'type') : -1;
    const attributes = this.attributes(table, 'objects', typeName);
    await table.each((cells) => {
      const object = builder.object(cells[id], typeName ?? cells[type]);
      const changed = isMissing(cells[field]) ? undefined : attributes.find(({ name }) => name === cells[field]);
      for (const { name, type: kind, at } of changed ? [changed] : attributes)
        if (changed || !isMissing(cells[at])) builder.objectValue(object, name, cells[at], cells[time], kind);
    });
  }

  async relations(table: SourceTable, from: 'events' | 'objects'): Promise<void> {
    const { builder } = this;
    const [source, target] = (from === 'events' ? (['event', 'object'] as const) : (['source', 'target'] as const)).map(
      (role) => this.require(table, role),
    );
    const [qualifier, { ids }] = [this.find(table, 'qualifier'), builder[from]];
    await table.each((cells) => builder.relate(from, ids.add(textOf(cells[source])), cells[target], cells[qualifier]));
  }
}
