// S-components, as in Desel and Esparza, "Free choice Petri nets" (1995): sets of places through which one token
// moves. They are found by backtracking, with forced steps first, which on structured nets never has to go back.
import type { Flow, PetriNet, Place } from './petri-net.js';
import { placeLinks } from './structure.js';

/** One side of a transition, of which the component needs exactly one place; a list that shares its tail. */
type Agenda = { readonly side: readonly Flow[]; readonly rest: Agenda } | undefined;

interface Attempt {
  readonly options: number[];
  readonly forced: Agenda;
  readonly open: Agenda;
  readonly chosen: number;
}

/**
 * S-components that together cover the places, as far as a bounded search finds them. Each holds one token of the
 * initial marking, and every transition that touches it takes one token from it and puts one back.
 */
export function sComponents(net: PetriNet, most = Number.POSITIVE_INFINITY): Place[][] {
  const search = new ComponentSearch(net);
  const components: Place[][] = [];
  for (const { index } of net.places) {
    if (components.length >= most) break;
    const found = search.covered[index] ? undefined : search.through(index);
    if (found) components.push(found.map((place) => net.places[place]));
  }
  return components;
}

class ComponentSearch {
  readonly covered: Uint8Array;
  private readonly inside: Uint8Array;
  private readonly chosen: number[] = [];
  /** For each place, the sides of transitions that it is on, and the sides opposite them. */
  private readonly near: (readonly Flow[])[][];
  private readonly far: (readonly Flow[])[][];
  private tokens = 0;
  /** Failures share one budget, so that a net without components costs little. */
  private spare: number;

  constructor(private readonly net: PetriNet) {
    const { producers, consumers } = placeLinks(net);
    const sides = (ofProducer: 'inputs' | 'outputs', ofConsumer: 'inputs' | 'outputs') =>
      producers.map((before, place) => [
        ...before.map((transition) => transition[ofProducer]),
        ...consumers[place].map((transition) => transition[ofConsumer]),
      ]);
    this.near = sides('outputs', 'inputs');
    this.far = sides('inputs', 'outputs');
    this.covered = new Uint8Array(net.places.length);
    this.inside = new Uint8Array(net.places.length);
    this.spare = 1_000_000 + 200 * net.places.length;
  }

  through(seed: number): number[] | undefined {
    const attempts: Attempt[] = [{ options: [seed], forced: undefined, open: undefined, chosen: 0 }];
    const allowed = Math.min(this.spare, 10_000 + 20 * this.inside.length);
    let steps = 0;
    for (; attempts.length > 0 && steps < allowed; steps++) {
      const attempt = attempts[attempts.length - 1];
      this.keepFirst(attempt.chosen);
      const place = attempt.options.pop();
      if (place === undefined) attempts.pop();
      if (place === undefined || !this.admits(place)) continue;
      const next = this.choose(place, attempt);
      if (next) attempts.push(next);
      else if (this.tokens === 1) {
        for (const member of this.chosen) this.covered[member] = 1;
        return this.chosen.toSorted((a, b) => a - b);
      }
    }
    this.spare -= steps;
    return undefined;
  }

  private admits(place: number): boolean {
    const fits = (side: readonly Flow[]) =>
      side.every((arc) => (arc.place === place ? arc.weight === 1 : !this.inside[arc.place]));
    return this.tokens + this.net.initial[place] <= 1 && this.near[place].every(fits);
  }

  /** Takes a place in, and gives the next side that still lacks one. */
  private choose(place: number, { forced, open }: Attempt): Attempt | undefined {
    this.chosen.push(place);
    this.inside[place] = 1;
    this.tokens += this.net.initial[place];
    for (const side of this.far[place]) {
      if (side.length > 1) open = { side, rest: open };
      else forced = { side, rest: forced };
    }
    for (let next = forced ?? open; next; next = forced ?? open) {
      if (forced) forced = next.rest;
      else open = next.rest;
      if (next.side.some((arc) => this.inside[arc.place])) continue;
      // Options are tried from the end, so places that no component has yet come first.
      const options = next.side.map((arc) => arc.place).sort((a, b) => this.covered[b] - this.covered[a] || b - a);
      return { options, forced, open, chosen: this.chosen.length };
    }
    return undefined;
  }

  private keepFirst(count: number): void {
    for (const place of this.chosen.splice(count)) {
      this.inside[place] = 0;
      this.tokens -= this.net.initial[place];
    }
  }
}
