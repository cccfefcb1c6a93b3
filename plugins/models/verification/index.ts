export { checkBounded, checkDeadlockFree, checkEasySoundness, checkReachable } from './properties.js';
export { checkSoundness, checkWorkflowNet } from './soundness.js';
export { StateSpace } from './state-space.js';
