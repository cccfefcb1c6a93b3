/** The `count` indices with the lowest keys, in that order, with no more than twice that many in memory. NaN comes last. */
export function lowest(indices: Int32Array, keyOf: (index: number) => number, count: number): number[] {
  let kept: { index: number; key: number }[] = [];
  let bound: number | undefined;
  const trim = (): void => {
    // Two infinite keys differ by NaN, and then the indices decide.
    kept = kept.sort((a, b) => a.key - b.key || a.index - b.index).slice(0, count);
    bound = kept[count - 1]?.key;
  };
  for (const index of indices) {
    const value = keyOf(index);
    const key = Number.isNaN(value) ? Number.POSITIVE_INFINITY : value;
    if (bound !== undefined && key >= bound) continue;
    if (kept.push({ index, key }) === 2 * count) trim();
  }
  trim();
  return kept.map(({ index }) => index);
}
