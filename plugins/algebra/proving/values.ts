import type { Specification } from '../spec/specification.js';
import { apply, type Term } from '../spec/term.js';

const MOST_OF_ONE_SIZE = 2000;

/** The terms made of generators, by sort and by their number of generators. */
export class Values {
  private readonly known = new Map<string, Term[]>();

  constructor(private readonly spec: Specification) {}

  /** At most a few thousand. */
  ofSize(sort: string, size: number): Term[] {
    const key = `${size} ${sort}`;
    if (!this.known.has(key)) {
      const found: Term[] = [];
      for (const generator of this.spec.generatorsOf(sort)) {
        let count = 0;
        for (const args of this.tuples(generator.takes, size - 1)) {
          found.push(apply(generator, args));
          if (++count === MOST_OF_ONE_SIZE) break;
        }
      }
      this.known.set(key, found);
    }
    return this.known.get(key) as Term[];
  }

  /** A value for each sort, with this many generators in all. */
  *tuples(sorts: readonly string[], size: number): Generator<Term[]> {
    if (sorts.length === 0 && size === 0) yield [];
    const rest = sorts.slice(1);
    for (let own = rest.length === 0 ? size : 1; sorts.length > 0 && own >= 1 && own <= size - rest.length; own++) {
      const firsts = this.ofSize(sorts[0], own);
      if (firsts.length === 0) continue;
      for (const others of this.tuples(rest, size - own)) for (const first of firsts) yield [first, ...others];
    }
  }

  /** Every value of a sort, unless there are more than `most`, or endlessly many. */
  all(sort: string, most: number, within: readonly string[] = []): Term[] | undefined {
    if (within.includes(sort)) return undefined;
    const found: Term[] = [];
    for (const generator of this.spec.generatorsOf(sort)) {
      let tuples: Term[][] = [[]];
      for (const part of generator.takes) {
        const choices = this.all(part, most, [...within, sort]);
        if (!choices || choices.length * tuples.length > most) return undefined;
        tuples = tuples.flatMap((tuple) => choices.map((choice) => [...tuple, choice]));
      }
      if (found.push(...tuples.map((args) => apply(generator, args))) > most) return undefined;
    }
    return found;
  }
}
