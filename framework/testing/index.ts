export { EXAMPLE_LOG } from '../registry/installation.js';
export { type ContractOptions, type ContractResult, checkContract, checkExamples } from './check-contract.js';
