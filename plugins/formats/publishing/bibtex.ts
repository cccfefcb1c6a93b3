import type { Reference } from 'sluice-pm/sdk';
import { escapeLatex } from './latex.js';

/** An entry for each reference, with keys such as `leemans2013discovering`. */
export function bibtexOf(references: readonly Reference[]): string {
  const keys = new Set<string>();
  const entries = references.map((reference) => {
    const { authors, title, year, journal, conference, school, publisher, doi } = reference;
    const stem = keyOf(reference);
    let key = stem;
    for (let count = 2; keys.has(key); count++) key = `${stem}${count}`;
    keys.add(key);
    const texts = Object.entries({ author: authors.join(' and '), journal, booktitle: conference, school, publisher });
    const fields = [
      // The inner braces keep the title's capitals.
      `title = {{${escapeLatex(title)}}}`,
      ...texts.flatMap(([name, text]) => (text ? `${name} = {${escapeLatex(text)}}` : [])),
      `year = {${year}}`,
      ...(doi ? [`doi = {${doi.replace(/[{}\\]/g, '')}}`] : []),
    ];
    const type = journal
      ? 'article'
      : conference
        ? 'inproceedings'
        : school
          ? 'phdthesis'
          : publisher
            ? 'book'
            : 'misc';
    return `@${type}{${key},\n  ${fields.join(',\n  ')}\n}\n`;
  });
  return entries.join('\n');
}

function keyOf({ authors, year, title }: Reference): string {
  const family = (authors[0] ?? '').split(',')[0].split(' ').at(-1);
  const word = /\p{L}{4,}/u.exec(title)?.[0] ?? '';
  return `${family}${year}${word}`
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
}
