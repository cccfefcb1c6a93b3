// Names that differ only in what nobody can see: a no-break or zero-width space, spaces at an end, or how an accent is coded.

const MAY_HIDE = /^ | $| {2}|[^ -~]/;
const MAX_KEPT = 10_000;

const visible = (name: string): string =>
  name
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .normalize();

const spelt = (name: string): string =>
  JSON.stringify(name.slice(0, 80)).replace(
    /[^\p{L}\p{N}\p{P}\p{S} ]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );

/** Hears names, and finds two that look the same. */
export class Lookalikes {
  /** By how it looks, the first name that is not spelt so. */
  private readonly odd = new Map<string, string>();
  private pair?: [string, string];

  add(name: string): void {
    if (!MAY_HIDE.test(name) || this.pair || this.odd.size >= MAX_KEPT) return;
    const look = visible(name);
    if (look === name) return;
    const other = this.odd.get(look) ?? name;
    if (other === name) this.odd.set(look, name);
    else this.pair = [other, name];
  }

  /** `what` the names are, such as "cases". `has` says whether a name was among them. `cure` gets the two, and how they look. */
  warning(
    what: string,
    has: (name: string) => boolean,
    cure = (_names: readonly string[], _look: string): string => 'spell them alike in the file.',
  ): string | undefined {
    const pair = this.pair ?? [...this.odd].find(([look]) => has(look));
    if (!pair) return undefined;
    return `the ${what} ${pair.map(spelt).join(' and ')} look the same, but count as two. If they are one, ${cure(pair, visible(pair[0]))}`;
  }
}
