// The heavy parts of the commands that run steps, in one module so that they load together and only when needed.

export { Streams } from '../files/streams.js';
export { runScript } from '../runtime/run-script.js';
export { callSyntax } from '../workflow/chain.js';
export { planGraph } from '../workflow/plan-graph.js';
export { commandScript, stepsOf } from '../workflow/script.js';
export { SluiceConsole } from './console.js';
export { standardOutput } from './terminal/print.js';
