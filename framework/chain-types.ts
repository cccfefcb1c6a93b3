import type { Outputs, OutputsOf, PluginId } from '../sdk/plugin/catalogue.js';
import type { BranchResult } from './runtime/sweep-table.js';

type Space = ' ' | '\n' | '\t';
type Trim<S> = S extends `${Space}${infer Rest}` ? Trim<Rest> : S extends `${infer Rest}${Space}` ? Trim<Rest> : S;
type FirstWord<S> = S extends `${infer Word} ${string}` ? Trim<Word> : S;
type Arguments<S> = S extends `${string} ${infer Rest}` ? Trim<Rest> : '';

/** Quoted text and JSON have no say in a chain's type, so each stretch of it becomes `_`. */
type Unquoted<S extends string> = S extends `${infer Before}'${string}'${infer After}`
  ? Unquoted<`${Before}_${After}`>
  : S extends `${infer Before}"${string}"${infer After}`
    ? Unquoted<`${Before}_${After}`>
    : S extends `${infer Before}{_:${string}}${infer After}`
      ? Unquoted<`${Before}_${After}`>
      : S;

type LastStep<S> = S extends `${string}|${infer Rest}` ? LastStep<Rest> : Trim<S>;
type StepOutputs<S> =
  FirstWord<S> extends infer Id extends PluginId ? OutputsOf<Id, FirstWord<Arguments<S>> & string> : Outputs;

/** What a chain gives, read from its text: its last step's outputs, or a list of branches if it sweeps. */
export type ChainResult<Chain extends string> = string extends Chain
  ? Outputs
  : Unquoted<Chain> extends `${string}{${string},${string}}${string}`
    ? BranchResult<StepOutputs<LastStep<Unquoted<Chain>>>>[]
    : StepOutputs<LastStep<Unquoted<Chain>>>;
