// A key inside a column of JSON objects, which the user names as in `case=issue.number`.
import { holdsObjects } from '../detection/role-values.js';
import { parseLeniently } from '../sources/lenient-json.js';
import type { Sheet } from '../sources/sheet.js';
import { plainText } from '../sources/typed-cells.js';
import { combined } from './join-columns.js';

/** Adds a column for each of some names that leads into a column of objects, which stays as it is. */
export function addNestedKeys(sheet: Sheet, asked: readonly (string | undefined)[]): void {
  for (const name of asked.flatMap((each) => each?.split('+') ?? []).map((part) => part.trim())) {
    if (sheet.columns.some((column) => column.name === name)) continue;
    const outer = sheet.columns.find((column) => name.startsWith(`${column.name}.`) && holdsObjects(column));
    if (!outer) continue;
    const path = name.slice(outer.name.length + 1);
    const inner = combined(sheet, name, [outer], ([cell]) => textAt(cell, path));
    if (inner.size > 1) sheet.columns.push(inner);
  }
}

function textAt(cell: string, path: string): string {
  try {
    return plainText(valueAt(parseLeniently(cell), path) ?? '');
  } catch {
    // A cell that is no JSON has no such key.
    return '';
  }
}

/** A key may itself have dots in it. */
function valueAt(value: unknown, path: string): unknown {
  if (typeof value !== 'object' || value === null) return undefined;
  const members = Object.entries(value);
  const [key, inner] =
    members.find(([each]) => each === path) ?? members.find(([each]) => path.startsWith(`${each}.`)) ?? [];
  return key === undefined || key === path ? inner : valueAt(inner, path.slice(key.length + 1));
}
