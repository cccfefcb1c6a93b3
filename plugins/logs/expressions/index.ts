/** @experimental */
export { compileLeniently } from './lenient.js';
export { compileOn, type Level, literalOf, nameOf } from './log-scope.js';
/** @experimental */
export { attributeGetter } from './names.js';
/** @experimental */
export { type Expression, type Link, MAX_DEPTH, parseExpression } from './parse.js';
/** @experimental */
export { stopAfter } from './prefixes.js';
export type { Value } from './values.js';
/** @experimental */
export { AS_NUMBER, AS_TYPED, order, typed } from './values.js';
