import { distance } from 'fastest-levenshtein';

/** The candidate that a mistyped word most likely meant, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const edits = distance(typed, known);
    const overlaps = Math.min(typed.length, known.length) >= 4 && (known.includes(typed) || typed.includes(known));
    const score = overlaps ? Math.min(edits, 2.5 + edits / 1000) : edits;
    if (score < bestDistance && edits < Math.max(typed.length, known.length)) [best, bestDistance] = [candidate, score];
  }
  return best;
}

/** ` Did you mean "x"?`, to append to a message; empty when nothing is close. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const suggestion = nearest(word, candidates);
  return suggestion === undefined ? '' : ` Did you mean "${suggestion}"?`;
}
