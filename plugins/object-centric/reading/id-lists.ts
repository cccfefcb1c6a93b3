// How a cell of a table names objects.

const LIST_ITEM = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,][^,]*)/gs;

/** A list, a set or a tuple, as Python prints it. Brackets around a bare word are part of an id. */
const PRINTED = /^(?:\[(.*)\]|\{(.*)\}|\((|['"].*|[\d\s]+,[\d\s,]*)\)|(?:frozen)?set\((?:[{[](.*)[}\]])?\))$/s;
/** NumPy prints the type around each item, as in np.int64(7). */
const NUMPY_ITEM = /\bnp\.\w+\(('(?:[^'\\]|\\.)*'|[^()']*)\)/g;
const NO_ID = /^(nan|NaN|None|<NA>)?$/;

/** The ids in a collection as Python prints it, such as `['a', 'b']` or `set()`, or else between separators. */
export function idsIn(cell: string, separator: string): string[] {
  const text = cell.trim();
  const printed = PRINTED.exec(text);
  if (!printed && !text.includes(separator)) return NO_ID.test(text) ? [] : [text];
  if (!printed)
    return text
      .split(separator)
      .map((id) => id.trim())
      .filter((id) => !NO_ID.test(id));
  const items = printed.slice(1).join('').replace(NUMPY_ITEM, '$1');
  // An array of NumPy has only spaces between its numbers.
  if (/^[\d\s]+$/.test(items)) return items.match(/\d+/g) ?? [];
  return [...items.matchAll(LIST_ITEM)].flatMap(
    ([, single, double, bare]) =>
      (single ?? double)?.replace(/\\(.)/gs, '$1') ?? (NO_ID.test(bare.trim()) ? [] : bare.trim()),
  );
}

/** An object in the compact CSV of OCEL 2.0: `id#qualifier{"key":"value"}`. */
export interface Reference {
  id: string;
  qualifier: string;
  /** JSON, or empty. */
  values: string;
}

/** The references in a cell, which `/` parts. A backslash takes the meaning from `/`, `#`, `{` and itself. */
export function referencesIn(cell: string): Reference[] {
  const references: Reference[] = [{ id: '', qualifier: '', values: '' }];
  let part: 'id' | 'qualifier' = 'id';
  for (let at = 0; at < cell.length; at++) {
    const [char, current] = [cell[at], references[references.length - 1]];
    if (char === '/') {
      references.push({ id: '', qualifier: '', values: '' });
      part = 'id';
    } else if (char === '#' && part === 'id') part = 'qualifier';
    else if (char === '{') {
      current.values = cell.slice(at, endOfJson(cell, at));
      at += current.values.length - 1;
    } else current[part] += char === '\\' && /[/#{\\]/.test(cell[at + 1] ?? '') ? cell[++at] : char;
  }
  return references.filter(({ id }) => id !== '');
}

function endOfJson(text: string, start: number): number {
  for (let at = start, depth = 0, inText = false; at < text.length; at++) {
    if (text[at] === '"') inText = !inText;
    else if (inText) at += Number(text[at] === '\\');
    else if (text[at] === '{') depth++;
    else if (text[at] === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}
