export {
  Analyser,
  Checker,
  Converter,
  Exporter,
  Hook,
  Importer,
  Miner,
  type PluginKind,
  Replayer,
  Service,
  Transformer,
  View,
} from './annotations.js';
export type { Accepted, ArgsOf, Conversions, Outputs, OutputsOf, PluginTypes, ReaderTypes } from './catalogue.js';
export { type Context, type Monitor, unmonitored } from './context.js';
export { describePlace, type FilePlace, InputError, SluiceError, UsageError } from './errors.js';
export type { InputFile, OutputFile } from './files.js';
export type { Hooks, Message, RequestInfo, StepInfo, StepOutcome, WorkflowInfo } from './hooks.js';
export { Anything, type Codec, type ObjectType } from './object-type.js';
export { oneOf, type Suggesting, Type, type Vocabulary } from './params.js';
export { optional } from './ports.js';
export type { Prover } from './prover.js';
export { seededRandom } from './random.js';
export { type Reference, referenceText } from './reference.js';
export { type ResultItem, Results } from './results.js';
export { type ServiceToken, serviceList, serviceToken } from './services.js';
export { didYouMean } from './suggest.js';
export { Table, type TableColumn, Tabular } from './table.js';
export { Verdict } from './verdict.js';
export { WrittenFile } from './written-file.js';
