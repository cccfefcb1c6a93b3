/** A publication that a plugin implements. */
export interface Reference {
  /** Each as `Family name, Given names`: `van der Aalst, Wil M. P.` */
  readonly authors: readonly string[];
  readonly title: string;
  readonly year: number;
  /** Where it appeared: give one of `journal`, `conference`, `school` (for a thesis) and `publisher` (for a book). */
  readonly journal?: string;
  readonly conference?: string;
  readonly school?: string;
  readonly publisher?: string;
  /** Without the address in front: `10.1109/TKDE.2004.47`. */
  readonly doi?: string;
}

/** A reference as a line of text: `Leemans, S. J. J.; Fahland, D. (2013). Title. Venue. doi:10.…` */
export function referenceText({
  authors,
  year,
  title,
  journal,
  conference,
  school,
  publisher,
  doi,
}: Reference): string {
  const sentences = [`${authors.join('; ')} (${year})`, title, journal ?? conference ?? school ?? publisher];
  return `${sentences.filter(Boolean).join('. ')}.${doi ? ` doi:${doi}` : ''}`;
}
