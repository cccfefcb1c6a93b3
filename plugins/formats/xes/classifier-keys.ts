/** A classifier's keys. Quotes hold a key together; without them, so does being a `known` key, as in older files. */
export function splitKeys(text: string, known: ReadonlySet<string>): string[] {
  const words = [...text.matchAll(/'(.*?)'(?=\s|$)|"(.*?)"(?=\s|$)|\S+/gs)].map(([all, a, b]) => a ?? b ?? all);
  const keys: string[] = [];
  for (let at = 0; at < words.length; ) {
    let length = known.has(words[at]) ? 1 : Math.min(words.length - at, 12);
    while (length > 1 && !known.has(words.slice(at, at + length).join(' '))) length--;
    keys.push(words.slice(at, at + length).join(' '));
    at += length;
  }
  return keys;
}

export function joinKeys(keys: readonly string[]): string {
  return keys.map((key) => (/^[^\s'"]\S*$/.test(key) ? key : /'\s/.test(key) ? `"${key}"` : `'${key}'`)).join(' ');
}
