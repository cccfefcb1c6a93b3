import { describePlace } from 'sluice-pm/sdk';
import { checkSort, profile, type Signature, SortCheck } from './sort-check.js';
import { type ClauseSyntax, type Declared, type FileSyntax, parseFile } from './syntax.js';
import {
  type Clause,
  type Literal,
  type Operator,
  sidesOf,
  type Term,
  variable,
  variablesOf,
  withArgs,
} from './term.js';
import { errorAt, type Place, type Token } from './tokens.js';

/** The text of one file. */
export interface Source {
  readonly file: string;
  readonly text: string;
  /** The positions, among the sources, of the files that it imports. */
  readonly imports: readonly number[];
  readonly isStandard: boolean;
}

/** An axiom as it was written, and as a rule. */
export interface Axiom extends Clause {
  readonly place: Place;
  /** The left side, with each repeat of a variable renamed. */
  readonly pattern: Term;
  /** What must hold once the pattern matches: that the repeats are equal, then the conditions. */
  readonly tests: readonly Literal[];
}

/** A file that has been checked. */
export interface Module {
  readonly syntax: FileSyntax;
  readonly signature: Signature;
  readonly operators: readonly Operator[];
  readonly axioms: readonly Axiom[];
}

/** Checks each file against what it declares and what it imports, directly or not. */
export function elaborate(sources: readonly Source[]): Module[] {
  const modules: Module[] = [];
  const declared = new Map<string, Token>();
  let count = 0;
  const declare = (what: string, name: Token): void => {
    const first = declared.get(what);
    if (first)
      throw errorAt(name, `${what} is declared already, in ${describePlace({ ...first, column: undefined })}.`);
    declared.set(what, name);
  };
  for (const { file, text, imports } of sources) {
    const syntax = parseFile(text, file);
    const imported = imports.map((index) => modules[index].signature);
    for (const sort of syntax.sorts) declare(`the sort ${sort.text}`, sort);
    const sorts = [...new Set([...imported.flatMap((each) => each.sorts), ...syntax.sorts.map((sort) => sort.text)])];
    const operators = [...syntax.generators, ...syntax.operations].map((each, position) => {
      const takes = each.takes.map((sort) => checkSort({ sorts }, sort));
      const isGenerator = position < syntax.generators.length;
      const operator = {
        index: count++,
        name: each.name.text,
        takes,
        sort: checkSort({ sorts }, each.sort),
        isGenerator,
      };
      declare(profile(operator), each.name);
      return operator;
    });
    const visible = [...new Set([...imported.flatMap((each) => each.operators), ...operators])];
    const signature = { sorts, operators: visible, variables: variableSorts(sorts, syntax.variables) };
    modules.push({ syntax, signature, operators, axioms: syntax.axioms.map((axiom) => checkAxiom(signature, axiom)) });
  }
  return modules;
}

function variableSorts(sorts: readonly string[], declarations: readonly Declared[]): Map<string, string> {
  const variables = new Map<string, string>();
  for (const { name, sort } of declarations) {
    if (variables.has(name.text)) throw errorAt(name, `the variable "${name.text}" is declared twice.`);
    variables.set(name.text, checkSort({ sorts }, sort));
  }
  return variables;
}

function checkAxiom(signature: Signature, syntax: ClauseSyntax): Axiom {
  if (!syntax.right || !syntax.equal) throw errorAt(syntax.left, 'expected an axiom of the form left = right.');
  const check = new SortCheck(signature).addLiterals([syntax, ...syntax.conditions]).solve();
  const clause = { ...check.literal(syntax), conditions: syntax.conditions.map((each) => check.literal(each)) };
  if (!clause.left.operator)
    throw errorAt(syntax.left, 'expected an operation on the left of an axiom, not a variable.');
  const bound = variablesOf([clause.left]).map(({ name }) => name);
  const unbound = variablesOf([clause.right, ...sidesOf(clause.conditions)]).find(({ name }) => !bound.includes(name));
  if (unbound) {
    throw errorAt(
      check.placeOf(unbound.name),
      `the variable $${unbound.name} is unbound: expected it on the left of the axiom too.`,
    );
  }
  const repeats: Literal[] = [];
  const seen = new Set<string>();
  const linear = (term: Term): Term => {
    if (term.operator) return withArgs(term, term.args.map(linear));
    if (seen.size < seen.add(term.name).size) return term;
    repeats.push({ left: term, right: variable(`${term.name}'${repeats.length}`, term.sort), equal: true });
    return repeats[repeats.length - 1].right;
  };
  const pattern = linear(clause.left);
  return {
    ...clause,
    place: syntax.conditions[0]?.left ?? syntax.left,
    pattern,
    tests: [...repeats, ...clause.conditions],
  };
}
