// A map that hides b draws the case "a b c" as a path from a to c. A filter for that path must look past b too.
import type { EventLog } from 'sluice-pm/sdk';

/** The hidden activities that some case does on a path. `null` stands for the start or the end of a case. */
export interface Bypass {
  readonly from: string | null;
  readonly to: string | null;
  readonly hidden: readonly string[];
}

export function findBypasses(log: EventLog, shown: readonly number[]): Bypass[] {
  const names = [...log.activities, null];
  const border = names.length - 1;
  const isShown = new Uint8Array(names.length);
  for (const code of [...shown, border]) isShown[code] = 1;
  const byPath = new Map<number, Set<number>>();
  for (const { codes } of log.variants()) {
    for (let at = 0, previous = -1; at <= codes.length; at++) {
      const code = at < codes.length ? codes[at] : border;
      if (!isShown[code]) continue;
      if (at > previous + 1) {
        const key = (previous < 0 ? border : codes[previous]) * names.length + code;
        const hidden = byPath.get(key) ?? new Set();
        for (let between = previous + 1; between < at; between++) hidden.add(codes[between]);
        byPath.set(key, hidden);
      }
      previous = at;
    }
  }
  return [...byPath].map(([key, hidden]) => ({
    from: names[Math.floor(key / names.length)],
    to: names[key % names.length],
    hidden: [...hidden].map((code) => log.activities[code]),
  }));
}
