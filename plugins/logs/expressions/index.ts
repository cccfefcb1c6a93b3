/** @internal */
export { compileLeniently } from './lenient.js';
/** @internal */
export { compileOn, type Level, literalOf, nameOf } from './log-scope.js';
/** @internal */
export { attributeGetter } from './names.js';

/** @internal */

export { type Expression, type Link, MAX_DEPTH, parseExpression } from './parse.js';
export { stopAfter } from './prefixes.js';
/** @internal */
/** @internal */
export { AS_NUMBER, AS_TYPED, order, typed, type Value } from './values.js';
