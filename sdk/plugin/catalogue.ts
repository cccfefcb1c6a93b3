// These interfaces start empty. Declarations generated from a registry fill them, which types `run` and `chain`.
// biome-ignore-all lint/suspicious/noEmptyInterface: only an interface can be merged into.

/** By plugin id: `{ args, outputs }`. Merge your own plugins into it to have their calls type-checked. */
export interface PluginTypes {}

/** By file extension: `{ args, outputs }` of the importer that `read` picks. */
export interface ReaderTypes {}

/** By any unique key: `{ from, to }`, for each type that converters can turn into another. */
export interface Conversions {}

/** What an input of type `T` accepts: the type, whatever converts to it, or the name of a file to read. */
export type Accepted<T> =
  | T
  | string
  | { [K in keyof Conversions]: Conversions[K] extends { from: infer F; to: T } ? F : never }[keyof Conversions];

/** A step's outputs, by port. */
export type Outputs = Record<string, object>;
type AnyArgs = Readonly<Record<string, unknown>>;
type Field<T, K extends string> = T extends Record<K, infer V> ? V : never;
type Intersection<U> = (U extends unknown ? (part: U) => void : never) extends (whole: infer I) => void ? I : never;

/** The ids that are known at compile time. */
export type PluginId = (keyof PluginTypes & string) | 'read' | 'write';

/** A known id, or a string that is only known at run time. */
export type KnownId<Id extends string> = string extends Id ? Id : Id extends PluginId ? Id : PluginId;

type ReaderOf<File> = {
  [E in keyof ReaderTypes & string]: File extends `${string}${E}` | `${string}${E}.gz` ? ReaderTypes[E] : never;
}[keyof ReaderTypes & string];

/** What `read` gives. Where the name does not tell, it offers every importer's port; only one will be there. */
export type ReadOutputs<File> = [ReaderOf<File>] extends [never]
  ? Intersection<Field<ReaderTypes[keyof ReaderTypes], 'outputs'>>
  : Intersection<Field<ReaderOf<File>, 'outputs'>>;

/** The inputs and parameters of a plugin. */
export type ArgsOf<Id extends string, File extends string = string> = Id extends 'read' | 'write'
  ? { readonly file: File | readonly string[] | object } & AnyArgs
  : Id extends keyof PluginTypes
    ? Field<PluginTypes[Id], 'args'>
    : AnyArgs;

/** The outputs of a plugin. */
export type OutputsOf<Id extends string, File extends string = string> = Id extends 'read'
  ? ReadOutputs<File>
  : Id extends 'write'
    ? { file: { readonly path: string; readonly bytes: number } }
    : Id extends keyof PluginTypes
      ? Field<PluginTypes[Id], 'outputs'>
      : Outputs;
