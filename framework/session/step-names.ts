import type { JournalEntry } from './workspace.js';

/** The last step with a name keeps it. */
export function uniqueNames(journal: readonly JournalEntry[]): string[] {
  const taken = new Set(journal.map(({ name }) => name));
  return journal.map(({ name }, index) => {
    if (journal.findLastIndex((entry) => entry.name === name) === index) return name;
    let count = 1;
    while (taken.has(`${name}-${count}`)) count++;
    taken.add(`${name}-${count}`);
    return `${name}-${count}`;
  });
}
