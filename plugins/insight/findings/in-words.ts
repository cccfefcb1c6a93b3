const QUOTED = /'((?:[^']|'')*)'|`((?:[^`]|``)*)`/g;
const COMPARISONS: Record<string, string> = {
  '=': 'is',
  '>=': 'is at least',
  '>': 'is over',
  '<': 'is under',
  '<=': 'is at most',
};

/** A condition that `explain` found, as the end of "the cases where …". */
export function inWords(condition: string): string {
  // The user's own text is set aside, so that nothing in it is taken for a part of the expression.
  const texts: string[] = [];
  return condition
    .replace(QUOTED, (_, value?: string, key?: string) => {
      texts.push(value === undefined ? (key ?? '').replaceAll('``', '`') : `"${value.replaceAll("''", "'")}"`);
      return `#${texts.length - 1}`;
    })
    .replace(/not has\((#\d+)\)/g, '$1 is not')
    .replace(/has\((#\d+)\)/g, '$1 is done')
    .replace(/count\((#\d+)\) > 1|repeats\((#\d+)\) > 0/g, '$1$2 is repeated')
    .replace(/first\((\S+), (#\d+)\)/g, 'the $1 of the first $2')
    .replace(/within\((\d+)([a-z]+), ([^()]*)\)/g, '$3, within the first $1 $2')
    .replace(/[<>]=?|=/g, (sign) => COMPARISONS[sign])
    .replace(/#(\d+)/g, (_, index) => texts[index]);
}

/** The activities that such a condition asks to be repeated. */
export function repeatedIn(condition: string): string[] {
  return [...condition.matchAll(QUOTED)].flatMap(({ 1: value, index }) =>
    value !== undefined && /(count|repeats)\($/.test(condition.slice(0, index)) ? value.replaceAll("''", "'") : [],
  );
}
