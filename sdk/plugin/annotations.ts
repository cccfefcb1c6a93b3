import { Display, type Medium } from '../view/display.js';
import type { Context } from './context.js';
import type { InputFile, OutputFile } from './files.js';
import type { Hooks } from './hooks.js';
import { annotate } from './metadata.js';
import type { ObjectType } from './object-type.js';
import type { Params, ParamValues } from './params.js';
import type { InputPorts, OutputPorts, PortValues } from './ports.js';
import type { Reference } from './reference.js';
import type { Injected, ServiceToken } from './services.js';
import { Verdict } from './verdict.js';
import { WrittenFile } from './written-file.js';

/** What a plugin is for; each has an annotation of the same name. */
export type PluginKind =
  'importer' | 'exporter' | 'miner' | 'replayer' | 'checker' | 'converter' | 'transformer' | 'analyser' | 'view';

type None = Record<never, never>;
type Tokens = readonly ServiceToken[];

interface Named<S extends Tokens> {
  /** Lower-case words joined by hyphens: what users type. */
  readonly id: string;
  /** One sentence, for `sluice list`. */
  readonly summary: string;
  /** The heading under which `sluice list` shows it, such as `discovery`. The default is the name of its package or file. */
  readonly topic?: string;
  /** Other words that people would search for: `['bottleneck', 'waiting']`. */
  readonly keywords?: readonly string[];
  /** The services that the constructor receives, in order. */
  readonly inject?: S;
}

interface Spec<P extends Params, S extends Tokens> extends Named<S> {
  /** Its name for people, in a few plain words: `Find a model`. For a view, it is the name of its tab. */
  readonly title?: string;
  /** More about it, for `sluice describe` and the reference. */
  readonly description?: string;
  /** Chains that show it in use. */
  readonly examples?: readonly string[];
  /** Marks a step that only other plugins call. Lists and completion leave it out. */
  readonly helper?: boolean;
  /** The papers that it implements. `describe`, the report and run records show them. */
  readonly references?: readonly Reference[];
  /** Set it if the result depends on something that the host cannot see, such as a database. It is never cached. */
  readonly volatile?: boolean;
  /** `read SCHEME://…` runs this step, with the address as its first parameter, whose `format` must be `uri`. */
  readonly schemes?: readonly string[];
  readonly params?: P;
  /** Types that occur inside its outputs, or in place of them, but on none of its ports. */
  readonly types?: readonly ObjectType[];
}

interface FileFormat {
  /** The name that `format=` takes. */
  readonly format: string;
  /** In lower case, with the dot, without `.gz`. */
  readonly extensions: readonly string[];
}

type Awaitable<T> = T | Promise<T>;
type Runner<Args, Result> = { run: (args: Args, context: Context) => Awaitable<Result> };

// Assignability lets an extra output, or a misspelt optional argument, pass. This names them in the compiler's error.
type Undeclared<C, Args, Result> = C extends new (
  ...services: never[]
) => { run(args: infer A, context: never): infer R }
  ?
      | Exclude<keyof A, keyof Args>
      | Exclude<keyof Awaited<R> & ([Awaited<R>] extends [never] ? never : string), keyof Result>
  : never;
type NoneOf<Names> = [Names] extends [never] ? unknown : { 'is not in the annotation': Names };

/** Accepts only a class whose constructor and `run` agree with the annotation. */
type Annotates<Args, Result, S extends Tokens> = <C extends new (...services: Injected<S>) => Runner<Args, Result>>(
  target: C & NoneOf<Undeclared<C, Args, Result>>,
  context?: unknown,
) => void;

/** The annotation of a plugin that takes objects and gives objects. */
export type StepAnnotation = <
  O extends OutputPorts,
  I extends InputPorts = None,
  P extends Params = None,
  const S extends Tokens = [],
>(
  spec: Spec<P, S> & { readonly inputs?: I; readonly outputs: O },
) => Annotates<PortValues<I> & ParamValues<P>, PortValues<O>, S>;

function step(kind: PluginKind): StepAnnotation {
  return (spec) => annotate({ ...spec, kind });
}

/** Declares a plugin that discovers a model from a log. */
export const Miner: StepAnnotation = step('miner');
/** Declares a plugin that compares a log with a model. */
export const Replayer: StepAnnotation = step('replayer');
/** Declares a plugin that makes or changes objects: a filter, a reduction. */
export const Transformer: StepAnnotation = step('transformer');
/** Declares a plugin that gives figures or tables. */
export const Analyser: StepAnnotation = step('analyser');
/** Declares a plugin with one input and one output of the same meaning. The host inserts it where it is needed. */
export const Converter: StepAnnotation = step('converter');

/** Declares a plugin that decides a property. Its output is `verdict`. */
export function Checker<I extends InputPorts, P extends Params = None, const S extends Tokens = []>(
  spec: Spec<P, S> & { readonly inputs: I; readonly outputs?: { readonly verdict: typeof Verdict } },
): Annotates<PortValues<I> & ParamValues<P>, { verdict: Verdict }, S> {
  return annotate({ ...spec, kind: 'checker', outputs: { verdict: Verdict } });
}

/** Declares a plugin that `read` can pick. Its `run` also receives `file`. */
export function Importer<O extends OutputPorts, P extends Params = None, const S extends Tokens = []>(
  spec: Spec<P, S> &
    FileFormat & {
      readonly outputs: O;
      /** Matches the first 64 kB of such a file, as text. Without it, only the extension tells. */
      readonly content?: RegExp;
      /** Of the importers whose `content` matches a file, the one with the lowest order reads it; the default is 0. */
      readonly order?: number;
      /** The id of a step that shows the start of such a file in the workbench; docs/workbench.md has its form. */
      readonly preview?: string;
    },
): Annotates<{ file: InputFile } & ParamValues<P>, PortValues<O>, S> {
  return annotate({ ...spec, kind: 'importer' });
}

/** Declares a plugin that `write` can pick, by its first input. Its `run` also receives `file`, and returns nothing. */
export function Exporter<I extends InputPorts, P extends Params = None, const S extends Tokens = []>(
  spec: Spec<P, S> & FileFormat & { readonly inputs: I },
): Annotates<{ file: OutputFile } & PortValues<I> & ParamValues<P>, void, S> {
  return annotate({ ...spec, kind: 'exporter', outputs: { file: WrittenFile } });
}

/** Declares what its one input looks like. Its output is `view`. A type can have several views, from any package. */
export function View<I extends OutputPorts, P extends Params = None, const S extends Tokens = []>(
  spec: Spec<P, S> & {
    readonly inputs: I;
    /** Keeps a costly or wide view to one medium. The workbench also shows those for the `report`. */
    readonly only?: Medium;
    /** Views of one object are shown from the lowest order up; the default is 0. */
    readonly order?: number;
  },
): Annotates<PortValues<I> & ParamValues<P>, { view: Display }, S> {
  return annotate({ ...spec, kind: 'view', outputs: { view: Display } });
}

/**
 * Declares a service. One from outside replaces a built-in one with the same token. It is made when first needed,
 * once per thread, and its `dispose` method, if it has one, is called when its scope ends.
 */
export function Service<T, const S extends Tokens = []>(
  spec: Named<S> & {
    readonly provides: ServiceToken<T>;
    /** Whether it lasts as long as the host (the default) or for one run. */
    readonly scope?: 'host' | 'run';
  },
): (target: new (...services: Injected<S>) => NoInfer<T>, context?: unknown) => void {
  return annotate({ ...spec, kind: 'service' });
}

/** Declares a class whose `attach` taps the host's hooks, for auditing or a policy. */
export function Hook<const S extends Tokens = []>(
  spec: Named<S>,
): (target: new (...services: Injected<S>) => { attach: (hooks: Hooks) => void }, context?: unknown) => void {
  return annotate({ ...spec, kind: 'hook' });
}
