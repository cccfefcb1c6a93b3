export { type Execution, Executions, type ExecutionVariant } from './analysis/executions.js';
export { ObjectHistory } from './analysis/history.js';
export { type ObjectEdge, ObjectMap, type ObjectRim } from './analysis/map.js';
export { ObjectNet, type TypeNet } from './analysis/net.js';
export { OcelSummary, type TypeLink } from './analysis/summary.js';
export { type ObjectWait, ObjectWaits } from './analysis/waits.js';
export { type Declarations, Ocel, type OcelParts, type Relations, type ValueType } from './log/ocel.js';
