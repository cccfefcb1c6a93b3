export { type Diagnosis, type ReplayedCase, ReplayedLog, type ReplayedTrace } from './replayed-log.js';
