export { compileOn, type Level, literalOf, nameOf } from './log-scope.js';
export { type Expression, parseExpression } from './parse.js';
export type { Value } from './values.js';
