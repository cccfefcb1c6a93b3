export { readBpmn } from './read-bpmn.js';
export { toBpmn } from './write-bpmn.js';
