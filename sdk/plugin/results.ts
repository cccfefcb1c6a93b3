import { Portable } from './object-type.js';
import type { Reference } from './reference.js';

/** An object of a run, with where it came from. */
export interface ResultItem {
  /** Its `as` name, or else its port's. */
  readonly name: string;
  /** The step that made it, as text; empty for an object that came from code. */
  readonly step: string;
  readonly value: object;
}

/** Everything that a run has made so far, oldest first. The host fills an input of this type by itself. */
export class Results extends Portable {
  static readonly typeId: string = 'Results';

  constructor(
    readonly items: readonly ResultItem[],
    /** The steps that led here, as text, the receiving one included. */
    readonly steps: readonly string[],
    /** The papers that those steps implement. */
    readonly references: readonly Reference[] = [],
  ) {
    super();
  }

  toJSON(): { steps: readonly string[]; objects: string[] } {
    return { steps: this.steps, objects: this.items.map((item) => item.name) };
  }
}
