// What plugins may use, but a later release may change. An export starts here, and moves to the SDK once it has settled.

export { elapsedSeconds, observedTimes } from './log/case-times.js';
export { durationFormat } from './log/clock.js';
export { executionsOf, repeatCounter, startsOf } from './log/executions.js';
export { ZONE_KEY } from './log/keys.js';
export {
  closedCases,
  type OpenMarks,
  openMarks,
  withOpenMarks,
} from './log/open-cases.js';
export { type CaseEnds, caseEnds, markedOrInferred, openCasesRemark } from './log/usual-ends.js';
export { censoredQuantile } from './statistics/censored.js';
export { Durations, type Spread } from './statistics/durations.js';
