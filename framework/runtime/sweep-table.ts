import type { Outputs } from '../../sdk/plugin/catalogue.js';
import { typeOf } from '../../sdk/plugin/object-type.js';
import { Table, type TableColumn } from '../../sdk/plugin/table.js';
import { isRecord, toJson } from '../files/json.js';

/** How one branch of a sweep ended: with `outputs`, or with the message of its `error`. */
export interface BranchResult<T = Outputs> {
  readonly params: Readonly<Record<string, unknown>>;
  readonly outputs?: T;
  readonly error?: string;
  /** With `timings`: the seconds of each step by its id, or `null` for one that did not finish. */
  readonly seconds?: Readonly<Record<string, number | null>>;
}

type Row = Record<string, unknown>;

/**
 * A row per branch: its swept values, then the single values in its outputs' JSON. Where an output has a `summary`,
 * that stands for it. A list counts as its length, unless it has one row in every branch, which then fills columns.
 */
export function sweepTable(branches: readonly BranchResult[]): Table {
  const results: Row[] = branches.map(({ outputs = {} }) => JSON.parse(toJson(outputs)));
  const isOneRow = (port: string): boolean =>
    results.every(
      ({ [port]: json }) => json === undefined || (Array.isArray(json) && json.length === 1 && isRecord(json[0])),
    );
  const oneRowPorts = [...new Set(results.flatMap(Object.keys))].filter(isOneRow);
  const timeKeys = timeColumns(branches);
  const rows = branches.map(({ params, error, seconds = {}, outputs = {} }, index) => {
    const row: Row = { ...params };
    for (const [port, json] of Object.entries(results[index])) {
      // For a list with a type of its own, such as variants, the length is a result too.
      const length = typeOf(outputs[port])?.typeId === Table.typeId ? {} : { [port]: json };
      const fields = oneRowPorts.includes(port) ? { ...length, ...(json as Row[])[0] } : fieldsOf(port, json);
      for (const [key, value] of Object.entries(fields)) {
        if (isRecord(value) || key === 'witness') continue;
        row[Object.hasOwn(row, key) ? `${port}.${key}` : key] = Array.isArray(value) ? value.length : value;
      }
    }
    for (const [position, value] of Object.values(seconds).entries()) row[timeKeys[position]] = value;
    return error === undefined ? row : { ...row, error };
  });
  const swept = new Set(branches.flatMap(({ params }) => Object.keys(params)));
  const rank = (key: string): number => (key === 'error' ? 2 : Number(timeKeys.includes(key)));
  const keys = [...new Set([...swept, ...rows.flatMap(Object.keys)])].sort((a, b) => rank(a) - rank(b));
  const columnOf = (key: string): TableColumn => {
    const texts = rows.map((row) => row[key]).filter((value) => typeof value === 'string');
    const shown = key === 'error' ? timeouts(texts) : swept.has(key) ? shortNames(texts) : [];
    return { key, ...(swept.has(key) && { independent: true }), ...(shown.length > 0 && { shown: new Map(shown) }) };
  };
  return new Table(rows, keys.map(columnOf));
}

function fieldsOf(port: string, json: unknown): Row {
  if (!isRecord(json)) return { [port]: json };
  return isRecord(json.summary) ? json.summary : json;
}

/** `seconds.read`; or `seconds.step` for the place where the branches have different steps. */
function timeColumns(branches: readonly BranchResult[]): string[] {
  const ids = branches.map(({ seconds = {} }) => Object.keys(seconds));
  const longest = ids.reduce((most, each) => (each.length > most.length ? each : most), []);
  let differing = 0;
  return longest.map((id, position) => {
    if (ids.every((each) => (each[position] ?? id) === id)) return `seconds.${id}`;
    return `seconds.step${differing++ > 0 ? differing : ''}`;
  });
}

function timeouts(errors: readonly string[]): [string, string][] {
  return errors.flatMap((error) => {
    const [, step, limit] = /^[^(]*\(([^)]+)\).*? ran out of time: the limit is (\S+ s)\./.exec(error) ?? [];
    return step ? [[error, `timed out: ${step}, after ${limit}`]] : [];
  });
}

/** Each file without its extensions, and with only as many of its folders as tell it from the others. */
function shortNames(values: readonly string[]): [string, string][] {
  const paths = [...new Set(values)];
  if (!paths.every((path) => EXTENSIONS.test(path) && !path.includes('='))) return [];
  const parts = paths.map((path) => path.split(/[/\\]/));
  for (let depth = 1; depth <= Math.max(...parts.map(({ length }) => length)); depth++) {
    const tails = parts.map((each) => each.slice(-depth).join('/'));
    const names = [tails.map((tail) => tail.replace(EXTENSIONS, '')), tails].find(
      (each) => new Set(each).size === paths.length,
    );
    if (names) return paths.map((path, index) => [path, names[index]]);
  }
  return [];
}

const EXTENSIONS = /(?<=[^/\\])\.[a-z][a-z\d]{1,8}(\.gz|\.zip)?$/i;
