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
