import { type Column, columnOf } from 'sluice-pm/sdk';

/** Group `g` has the members from `offsets[g]` up to `offsets[g + 1]`. */
export interface Groups {
  readonly offsets: Int32Array;
  readonly members: Int32Array;
}

/** Sorts members into groups, keeping their order. `each` is called twice, and must add the same both times. */
export function grouped(count: number, each: (add: (group: number, member: number) => void) => void): Groups {
  const offsets = new Int32Array(count + 1);
  each((group) => offsets[group + 1]++);
  for (let group = 0; group < count; group++) offsets[group + 1] += offsets[group];
  const [members, next] = [new Int32Array(offsets[count]), offsets.slice()];
  each((group, member) => {
    members[next[group]++] = member;
  });
  return { offsets, members };
}

/** Sorts each group in place by a key, stably. */
export function sortEach(groups: Groups, keyOf: (member: number) => number): Groups {
  const { offsets, members } = groups;
  for (let group = 0; group + 1 < offsets.length; group++) {
    const [start, end] = [offsets[group], offsets[group + 1]];
    let at = start + 1;
    while (at < end && keyOf(members[at - 1]) <= keyOf(members[at])) at++;
    if (at < end) members.subarray(start, end).sort((a, b) => keyOf(a) - keyOf(b) || a - b);
  }
  return groups;
}

export function columnFrom(values: ArrayLike<number>): Column {
  return columnOf(values.length, (index) => values[index]);
}

/** The numbers from `offsets.get(group)` up to the next offset. */
export function rangeOf(offsets: Column, group: number): number[] {
  const range: number[] = [];
  for (let at = offsets.get(group), end = offsets.get(group + 1); at < end; at++) range.push(at);
  return range;
}
