export { type Candidate, Candidates } from './candidates.js';
