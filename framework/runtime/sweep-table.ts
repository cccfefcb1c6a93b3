import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { Table } from '../../sdk/plugin/table.js';
import { isRecord, toJson } from '../files/json.js';

/** How one branch of a sweep ended: with `outputs`, or with the message of its `error`. */
export interface BranchResult<T = Outputs> {
  readonly params: Readonly<Record<string, unknown>>;
  readonly outputs?: T;
  readonly error?: string;
}

/**
 * A row per branch: its swept values, then the single values in its outputs' JSON. Where an output has a `summary`,
 * that stands for it. A list counts as its length.
 */
export function sweepTable(branches: readonly BranchResult[]): Table {
  const rows = branches.map(({ params, outputs = {}, error }) => {
    const row: Record<string, unknown> = { ...params };
    for (const [port, json] of Object.entries<unknown>(JSON.parse(toJson(outputs)))) {
      const fields = isRecord(json) ? (isRecord(json.summary) ? json.summary : json) : { [port]: json };
      for (const [key, value] of Object.entries(fields)) {
        if (isRecord(value) || key === 'witness') continue;
        row[Object.hasOwn(row, key) ? `${port}.${key}` : key] = Array.isArray(value) ? value.length : value;
      }
    }
    return error === undefined ? row : { ...row, error };
  });
  const swept = new Set(branches.flatMap(({ params }) => Object.keys(params)));
  const keys = [...new Set([...swept, ...rows.flatMap((row) => Object.keys(row))])];
  keys.sort((a, b) => Number(a === 'error') - Number(b === 'error'));
  return new Table(
    rows,
    keys.map((key) => (swept.has(key) ? { key, independent: true } : { key })),
  );
}
