import { type SchemaOptions, type Static, type TObject, type TProperties, type TUnsafe, Type } from '@sinclair/typebox';

export { Type };

/** Parameter schemas by name. One with neither a `default` nor `Type.Optional` is required. */
export type Params = TProperties;
export type ParamValues<P extends Params> = Static<TObject<P>>;

/** A parameter that takes one of a few words: `oneOf(['mean', 'median'], { default: 'mean' })`. */
export function oneOf<const T extends string>(
  values: readonly T[],
  options: SchemaOptions & { default?: NoInfer<T> } = {},
): TUnsafe<T> {
  return Type.Unsafe<T>({ ...options, type: 'string', enum: values });
}

/** An object whose words the shell completes inside a text parameter whose schema has `wordsFrom: 'its input'`. */
export interface Vocabulary {
  words(): readonly string[];
}

/** @experimental An object that tells its size, so that the workbench can say what a filter keeps. */
export interface Measurable {
  /** Counts by a plural noun, the most telling first: `{ cases: 900, events: 7000 }`. It must cost nothing. */
  extent(): Readonly<Record<string, number>>;
}

/** An object that offers values for the text parameters of the steps that take it, in forms and in the shell. */
export interface Suggesting {
  /** `kind` is the parameter's name, or the `suggest` of its schema. `args` are the step's other arguments. */
  suggestions(kind: string, args: Readonly<Record<string, unknown>>): readonly string[];
}
