export { type AttributeKeys, caseOfEvent, EventFacts, type EventSpans, keyParams } from 'sluice-pm/sdk';
export { type Deviation, TemporalDeviations } from './deviations.js';
export { type PairTimes, TemporalProfile } from './profile.js';
