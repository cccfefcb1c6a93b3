import type { Column } from 'sluice-pm/sdk';

/** Fills `target` with a column's entries at some indices, if there is one. A column on disk is read fastest if they ascend. */
export function gather<T extends Int32Array | Float64Array>(
  column: Column | undefined,
  indices: Int32Array,
  target: T,
): T {
  if (!column) return target;
  for (let at = 0; at < indices.length; at++) target[at] = column.get(indices[at]);
  return target;
}
