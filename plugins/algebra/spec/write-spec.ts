import { profile } from './sort-check.js';
import type { Specification } from './specification.js';
import { clauseText, mapClause, substitute, type Term, termsOf, variable, variablesOf } from './term.js';

/** One file that stands by itself: the user's imports are merged into it, and the built-in ones stay imports. */
export function specText({ name, sources, modules }: Specification): string {
  // A built-in file that uses one of the user's cannot be imported without it.
  const isKept: boolean[] = [];
  for (const [index, { isStandard, imports }] of sources.entries()) {
    isKept.push(isStandard && index < sources.length - 1 && imports.every((each) => isKept[each]));
  }
  const merged = modules.filter((_, index) => !isKept[index]);
  const sortOf = new Map<string, string>();
  const axioms = merged
    .flatMap((module) => module.axioms)
    .map((axiom) => {
      const renamed = new Map<string, Term>();
      const own = variablesOf(termsOf(axiom));
      for (const { name: first, sort } of own) {
        let fresh = first;
        const isTaken = (): boolean =>
          (sortOf.get(fresh) ?? sort) !== sort ||
          (fresh !== first && [...own, ...renamed.values()].some((each) => each.name === fresh));
        while (isTaken()) fresh += `_${sort}`;
        sortOf.set(fresh, sort);
        renamed.set(first, variable(fresh, sort));
      }
      return clauseText(mapClause(axiom, (term) => substitute(term, renamed)));
    });
  const operators = merged.flatMap((module) => module.operators);
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`  ${title}`, ...lines.map((line) => `    ${line};`)] : [];
  const imports = sources.filter((_, index) => isKept[index]).map(({ file }) => `import "${file}"`);
  return [
    ...(imports.length > 0 ? [...imports, ''] : []),
    ...[`Adt ${name}`, 'Interface'],
    ...section(
      'Sorts',
      merged.flatMap(({ syntax }) => syntax.sorts.map(({ text }) => text)),
    ),
    ...section('Generators', operators.filter(({ isGenerator }) => isGenerator).map(profile)),
    ...section('Operations', operators.filter(({ isGenerator }) => !isGenerator).map(profile)),
    ...(axioms.length > 0 ? ['Body'] : []),
    ...section('Axioms', axioms),
    ...section(
      'Variables',
      [...sortOf].map(([each, sort]) => `${each} : ${sort}`),
    ),
    '',
  ].join('\n');
}
