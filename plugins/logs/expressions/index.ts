/** @internal */
export { compileOn, type Level, literalOf, nameOf } from './log-scope.js';
/** @internal */
export { type Expression, parseExpression } from './parse.js';
/** @internal */
export { stopAfter } from './prefixes.js';
/** @internal */
export type { Value } from './values.js';
