export { type Batch, Batches, type BatchGroup, type BatchKind } from './batches.js';
