// The heavy parts of the commands that run steps, in one module so that they load together and only when needed.
export { runJob } from '../runtime/run-job.js';
export { callSyntax } from '../workflow/chain.js';
export { commandJob, stepsOf } from '../workflow/job.js';
export { planGraph } from '../workflow/plan-graph.js';
export { SluiceConsole } from './console.js';
