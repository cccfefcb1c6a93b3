export { type Deviation, TemporalDeviations } from './deviations.js';
export { type AttributeKeys, caseOfEvent, EventFacts, type EventSpans, keyParams } from './event-facts.js';
export { type PairTimes, TemporalProfile } from './profile.js';
