import { type Codec, didYouMean, type Vocabulary } from 'sluice-pm/sdk';
import { Values } from '../proving/values.js';
import type { Source } from '../spec/elaborate.js';
import { checkSort, SortCheck } from '../spec/sort-check.js';
import { Specification } from '../spec/specification.js';
import type { ArcSyntax, TransitionSyntax } from '../spec/syntax.js';
import { type Literal, literalsText, sidesOf, subterms, type Term, termText, variablesOf } from '../spec/term.js';
import { errorAt, type Token } from '../spec/tokens.js';

export interface TypedPlace {
  readonly name: string;
  readonly sort: string;
  readonly tokens: readonly Term[];
}

/** One term on an arc, with the index of its place. */
export interface Inscription {
  readonly place: number;
  readonly term: Term;
}

export interface GuardedTransition {
  readonly name: string;
  readonly guard: readonly Literal[];
  readonly inputs: readonly Inscription[];
  readonly outputs: readonly Inscription[];
  readonly variables: readonly string[];
  /** The values of each variable that no pattern binds. */
  readonly domains: ReadonlyMap<string, readonly Term[]>;
}

/** A net with its terms as text. An arc is the terms that it takes from, or gives to, each place. */
export interface AlgebraicNetJson {
  readonly name: string;
  readonly places: readonly { name: string; sort: string; tokens: string[] }[];
  readonly transitions: readonly { name: string; guard: string | null; inputs: Arcs; outputs: Arcs }[];
}
type Arcs = { place: string; terms: string[] }[];

const MAX_DOMAIN = 10_000;

/** A Petri net whose tokens are terms of a specification. Immutable. */
export class AlgebraicNet implements Vocabulary {
  static readonly typeId: string = 'AlgebraicNet';
  static readonly codec: Codec<AlgebraicNet, readonly Source[]> = {
    version: 1,
    encode: ({ spec }) => spec.sources,
    decode: (sources) => new AlgebraicNet(new Specification(sources)),
  };

  /** @internal */
  readonly places: readonly TypedPlace[];
  /** @internal */
  readonly transitions: readonly GuardedTransition[];
  /** Its data types. */
  readonly spec: Specification;

  /** @internal The net is the last of the specification's files. */
  constructor(spec: Specification) {
    const { syntax, signature } = spec.root;
    this.spec = spec;
    checkDistinct([...syntax.places.map(({ place }) => place), ...syntax.transitions.map(({ name }) => name)]);
    this.places = syntax.places.map(({ place, sort, terms }) => {
      checkSort(signature, sort);
      const tokens = terms.map((term) => {
        const check = new SortCheck(signature).add(term, sort.text).solve();
        const [unbound] = variablesOf([check.term(term)]);
        if (unbound)
          throw errorAt(
            check.placeOf(unbound.name),
            `the variable $${unbound.name} is unbound: expected a token without variables.`,
          );
        return check.term(term);
      });
      return { name: place.text, sort: sort.text, tokens };
    });
    this.transitions = syntax.transitions.map((transition) => this.checkTransition(transition));
  }

  /** @internal Whether a term is matched against tokens, as opposed to computed and then looked for. */
  isPattern(term: Term): boolean {
    return subterms(term).every(({ operator }) => !operator || this.spec.isFree(operator));
  }

  words(): string[] {
    return [...this.spec.words(), ...this.places.map(({ name }) => name)];
  }

  /** What a form offers for a parameter. */
  suggestions(kind: string): readonly string[] {
    return kind === 'place' ? this.places.map(({ name }) => name) : [];
  }

  toJSON(): AlgebraicNetJson {
    const arcs = (inscriptions: readonly Inscription[]): Arcs =>
      [...new Set(inscriptions.map(({ place }) => place))].map((place) => ({
        place: this.places[place].name,
        terms: inscriptions.filter((each) => each.place === place).map(({ term }) => termText(term)),
      }));
    return {
      name: this.spec.name,
      places: this.places.map(({ name, sort, tokens }) => ({ name, sort, tokens: tokens.map(termText) })),
      transitions: this.transitions.map(({ name, guard, inputs, outputs }) => ({
        ...{ name, guard: literalsText(guard) || null },
        ...{ inputs: arcs(inputs), outputs: arcs(outputs) },
      })),
    };
  }

  private checkTransition(syntax: TransitionSyntax): GuardedTransition {
    const check = new SortCheck(this.spec.root.signature).addLiterals(syntax.guard);
    for (const { place, terms } of [...syntax.inputs, ...syntax.outputs]) {
      const { sort } = this.places[this.indexOf(place)];
      for (const term of terms) check.add(term, sort);
    }
    check.solve();
    const inscriptions = (arcs: readonly ArcSyntax[]): Inscription[] =>
      arcs.flatMap(({ place, terms }) => terms.map((term) => ({ place: this.indexOf(place), term: check.term(term) })));
    const [inputs, outputs] = [inscriptions(syntax.inputs), inscriptions(syntax.outputs)];
    const guard = syntax.guard.map((literal) => check.literal(literal));
    const bound = variablesOf(inputs.map(({ term }) => term).filter((term) => this.isPattern(term))).map(
      ({ name }) => name,
    );
    const all = variablesOf([...[...inputs, ...outputs].map(({ term }) => term), ...sidesOf(guard)]);
    const domains = all
      .filter(({ name }) => !bound.includes(name))
      .map(({ name, sort }) => {
        const values = new Values(this.spec).all(sort, MAX_DOMAIN);
        if (values?.length) return [name, values] as const;
        const problem = `the variable $${name} is unbound, and ${sort} has ${values ? 'no' : 'too many'} values to try.`;
        throw errorAt(check.placeOf(name), `${problem}\nPut it on an input arc, alone or under generators.`);
      });
    return {
      name: syntax.name.text,
      guard,
      inputs,
      outputs,
      variables: all.map(({ name }) => name),
      domains: new Map(domains),
    };
  }

  private indexOf(place: Token): number {
    const names = this.places.map(({ name }) => name);
    if (names.includes(place.text)) return names.indexOf(place.text);
    throw errorAt(place, `there is no place "${place.text}".${didYouMean(place.text, names)}`);
  }
}

function checkDistinct(names: readonly Token[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.text))
      throw errorAt(name, `"${name.text}" is declared twice. Give each place and transition its own name.`);
    seen.add(name.text);
  }
}
