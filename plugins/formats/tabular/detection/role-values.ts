// Tells the columns of a log apart by what they hold, for tables whose names say nothing.

import { Lifecycle } from 'sluice-pm/sdk';
import type { TextColumn } from '../sources/text-column.js';
import { isMissing } from './missing.js';
import { namesAnItem } from './role-names.js';

const MOST_ROWS = 5000;
const MOST_CANDIDATES = 24;
/** Item 10 of one order has nothing to do with item 10 of the next, so almost any other column is a better case. */
const ITEM_PENALTY = 0.01;
const LIST = /^(\[(['"\d].*)?\]|\{'[^']*'(,.*)?\}|\(('.*)?\)|(frozen)?set\(.*\))$/s;

/** `anyWords` also takes begin, end, finished and the like, which might be activities if no other column holds those. */
export function holdsLifecycle(column: TextColumn, anyWords: boolean): boolean {
  const standard = (text: string) =>
    text.replace(/^(begin|started)$/i, 'start').replace(/^(end|ended|finish|finished|completed)$/i, 'complete');
  const words = column.sample().map((text) => Lifecycle.decode(anyWords ? standard(text) : text));
  return words.includes('start') && words.includes('complete') && !words.includes('unknown');
}

/** Whether it numbers the items of documents, by its name or by values such as 00010 and 00020. */
export function holdsItems(column: TextColumn): boolean {
  const pattern = namesAnItem(column.name) ? /^\d{1,6}$/ : /^00\d{1,3}0$/;
  return column.size > 2 && share(column, pattern) === 1;
}

/** Whether it holds JSON objects. */
export function holdsObjects(column: TextColumn): boolean {
  return share(column, /^\{\s*"/) > 0;
}

/** Whether its cells are lists, as Python prints them: `['a', 'b']`, `{'a'}` or `set()`. */
export function holdsLists(column: TextColumn): boolean {
  const cells = column.sample().filter((text) => !isMissing(text));
  return cells.length > 0 && cells.every((text) => LIST.test(text));
}

/** The pairs of columns that look like cases which each run through much the same activities, the likeliest first. */
export function guessCaseAndActivity(
  length: number,
  free: readonly TextColumn[],
  known: { case?: TextColumn; activity?: TextColumn },
): { case: TextColumn; activity: TextColumn; score: number }[] {
  const rows = Math.min(length, MOST_ROWS);
  const candidates = free.filter((column) => filledShare(column, rows) > 0.9).slice(0, MOST_CANDIDATES);
  const cases = known.case
    ? [known.case]
    : candidates.filter((column) => column.size - 1 < length && !share(column, /^-?\d+[.,]\d+$/));
  const activities = known.activity ? [known.activity] : candidates.filter((column) => share(column, /\p{L}/u) > 0.5);
  const pairs = cases.flatMap((caseColumn) =>
    activities
      .filter((activity) => activity !== caseColumn)
      .map((activity) => ({ case: caseColumn, activity, score: likeness(caseColumn, activity, rows) })),
  );
  return pairs.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score);
}

function likeness(caseColumn: TextColumn, activity: TextColumn, rows: number): number {
  const previous = new Map<number, number>();
  const followers = new Map<number, Map<number, number>>();
  let [changes, steps] = [0, 0];
  for (let row = 0; row < rows; row++) {
    const [id, now] = [caseColumn.codes.get(row), activity.codes.get(row)];
    const before = previous.get(id) ?? -1;
    if (before >= 0) steps++;
    if (before >= 0 && before !== now) changes++;
    const counts = followers.get(before) ?? new Map<number, number>();
    followers.set(before, counts.set(now, (counts.get(now) ?? 0) + 1));
    previous.set(id, now);
  }
  // The first sight of a step foretells nothing, or a column of unique values would win.
  const foretold = [...followers.values()].reduce((sum, counts) => sum + Math.max(...counts.values()) - 1, 0) / rows;
  const idLike = (1 + 2 * share(caseColumn, /\d/)) * (2 - share(activity, /\d/));
  return (
    (changes / Math.max(1, steps)) *
    (foretold + 0.1) *
    idLike *
    Math.log(1 + previous.size) *
    (holdsItems(caseColumn) ? ITEM_PENALTY : 1)
  );
}

function filledShare({ codes }: TextColumn, rows: number): number {
  let filled = 0;
  for (let row = 0; row < rows; row++) if (codes.get(row) !== 0) filled++;
  return filled / rows;
}

function share(column: TextColumn, pattern: RegExp): number {
  const sample = column.sample();
  return sample.filter((text) => pattern.test(text)).length / sample.length;
}
