import type { Codec, Vocabulary } from 'sluice-pm/sdk';
import { type Axiom, elaborate, type Module, type Source } from './elaborate.js';
import { profile, type Signature, SortCheck } from './sort-check.js';
import { parseClause, parseParameter, parseTerm } from './syntax.js';
import { type Clause, clauseText, type Operator, type Term } from './term.js';

/** Abstract data types: sorts, generators, operations and axioms, with all that they import. Immutable. */
export class Specification implements Vocabulary {
  static readonly typeId: string = 'Specification';
  static readonly codec: Codec<Specification, readonly Source[]> = {
    version: 1,
    encode: ({ sources }) => sources,
    decode: (sources) => new Specification(sources),
  };

  readonly name: string;
  readonly sorts: readonly string[];
  /** @internal */
  readonly modules: readonly Module[];
  /** @internal */
  readonly operators: readonly Operator[];
  /** @internal */
  readonly axioms: readonly Axiom[];
  readonly #rules: readonly (readonly Axiom[])[];

  /** @internal */
  constructor(
    /** @internal Each file after those that it imports. */
    readonly sources: readonly Source[],
  ) {
    this.modules = elaborate(sources);
    this.name = this.root.syntax.name.text;
    this.sorts = this.root.signature.sorts;
    this.operators = this.modules.flatMap(({ operators }) => operators);
    this.axioms = this.modules.flatMap(({ axioms }) => axioms);
    const rules = this.operators.map((): Axiom[] => []);
    for (const axiom of this.axioms) rules[(axiom.left.operator as Operator).index].push(axiom);
    this.#rules = rules;
  }

  /** @internal The file that was read. */
  get root(): Module {
    return this.modules[this.modules.length - 1];
  }

  /** @internal In the order written, which is the order in which they are tried. */
  rulesOf({ index }: Operator): readonly Axiom[] {
    return this.#rules[index] ?? [];
  }

  /** @internal Whether it is a generator that no axiom rewrites, so that a term keeps it at its head. */
  isFree(operator: Operator | undefined): boolean {
    return operator?.isGenerator === true && this.rulesOf(operator).length === 0;
  }

  /** @internal */
  generatorsOf(sort: string): Operator[] {
    return this.operators.filter((operator) => operator.isGenerator && operator.sort === sort);
  }

  /** @internal */
  parseTerm(parameter: string, text: string): Term {
    const syntax = parseParameter(parameter, text, parseTerm);
    return new SortCheck(this.inferring).add(syntax).solve().term(syntax);
  }

  /** @internal */
  parseClause(parameter: string, text: string): Clause {
    const syntax = parseParameter(parameter, text, parseClause);
    const check = new SortCheck(this.inferring).addLiterals([...syntax.conditions, syntax]).solve();
    return { ...check.literal(syntax), conditions: syntax.conditions.map((each) => check.literal(each)) };
  }

  /** The names of its generators and operations, each with `(` if it takes arguments. */
  words(): string[] {
    return [...new Set(this.operators.map(({ name, takes }) => (takes.length > 0 ? `${name}(` : name)))].sort();
  }

  toJSON(): { name: string; sorts: readonly string[]; generators: string[]; operations: string[]; axioms: string[] } {
    const profiles = (generators: boolean): string[] =>
      this.operators.filter(({ isGenerator }) => isGenerator === generators).map(profile);
    const { name, sorts, axioms } = this;
    return { name, sorts, generators: profiles(true), operations: profiles(false), axioms: axioms.map(clauseText) };
  }

  private get inferring(): Signature {
    return { ...this.root.signature, infers: true };
  }
}
