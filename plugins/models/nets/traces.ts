import { Table, Tabular } from 'sluice-pm/sdk';

/** Sequences of activities. Its JSON is the list of them. */
export class Traces extends Tabular {
  static override readonly typeId: string = 'Traces';

  constructor(readonly traces: readonly (readonly string[])[]) {
    super();
  }

  toJSON(): readonly (readonly string[])[] {
    return this.traces;
  }

  toTable(): Table<object> {
    return new Table(
      this.traces.map((activities) => ({ length: activities.length, activities })),
      [
        { key: 'length', label: 'Length' },
        { key: 'activities', label: 'Activities', format: 'sequence' },
      ],
    );
  }
}
