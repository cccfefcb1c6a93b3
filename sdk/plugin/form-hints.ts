import type { Params } from './params.js';

/** What a parameter's schema may say about its place in the workbench. None of it changes what a step accepts. */
export interface FormHints {
  /** Its label. */
  readonly title?: string;
  /** The parameters of a group share a page of the form. The group `More` is folded away below the others. */
  readonly group?: string;
  /** Its text is a date, which gets a calendar. */
  readonly calendar?: boolean;
  readonly picker?: Picker;
  /** How it reads in the side bar: `{}` is its value, and `{name|else}` that of another. A second text serves when the step is negated. */
  readonly phrase?: string | readonly [kept: string, removed: string];
  /** What stands between the items of a list in its phrase. The default is ` or `. */
  readonly joiner?: string;
  /** For a switch: when it is off, the step takes the opposite of what the other parameters describe. */
  readonly negates?: boolean;
  /** Left empty, it gets what the workbench calls the object of this input, if all inputs that are named so are bound. */
  readonly nameOf?: string;
}

/**
 * A step that shows what there is to pick from. It gets the form's input, and gives a table whose last column, `count`,
 * has a label that serves as a caption. Rows of `value` are ticked. Rows of `from` and `to` are the bars of a histogram.
 */
export interface Picker {
  readonly step: string;
  readonly args?: Readonly<Record<string, unknown>>;
  /** The parameters of the form that it gets too. */
  readonly uses?: readonly string[];
  /** For a histogram: the parameter that takes `to`, while this one takes `from`. Without it, this one takes `to`. */
  readonly until?: string;
  /** For a list whose order matters: a click adds an item, even one that is there. */
  readonly isOrdered?: boolean;
  /** What setting a bound also sets, unless the user has, so that the step keeps what the bars count. */
  readonly implies?: Readonly<Record<string, unknown>>;
}

/** Adds hints to parameters by name, which keeps a long declaration readable. */
export function withHints<P extends Params>(params: P, hints: { readonly [Name in keyof P]?: FormHints }): P {
  const hinted = Object.entries(params).map(([name, schema]) => [name, { ...schema, ...hints[name] }]);
  return Object.fromEntries(hinted);
}
