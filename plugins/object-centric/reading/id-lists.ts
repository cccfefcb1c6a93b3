// How a cell of a table names objects.

const LIST_ITEM = /'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)"|([^\s,][^,]*)/gs;

/** The ids in a list as Python prints it, `['a', 'b']`, or else between separators. */
export function idsIn(cell: string, separator: string): string[] {
  const text = cell.trim();
  if (!/^\[.*\]$|^\{.*\}$/s.test(text))
    return text
      .split(separator)
      .map((id) => id.trim())
      .filter(Boolean);
  return Array.from(
    text.slice(1, -1).matchAll(LIST_ITEM),
    ([, single, double, bare]) => (single ?? double)?.replace(/\\(.)/gs, '$1') ?? bare.trim(),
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
