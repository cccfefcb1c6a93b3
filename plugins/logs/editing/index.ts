export { CaseDetails } from './case-details.js';
