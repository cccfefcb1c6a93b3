export type { Attribute, AttributeType, AttributeValue } from './attribute.js';
export type { AttributeCursor } from './attribute-cursor.js';
export { type AttributeTable, AttributeTableBuilder, type Categories } from './attribute-table.js';
export { attributeText, isAttributeType, parseAttribute } from './attribute-text.js';
export { type CaseTimes, caseTimes } from './case-times.js';
export type { Clock, WorkingHours } from './clock.js';
export { type Column, ColumnBuilder, columnOf } from './column.js';
export { AttributeDraft, type AttributeSource, attributesOf } from './draft.js';
export type { LogEditors } from './edit.js';
export { type AttributeKeys, caseOfEvent, EventFacts, type EventSpans, keyParams } from './event-facts.js';
export { EventLog, type LogHeader, type LogParts } from './event-log.js';
export {
  type AttributeScope,
  definedType,
  type ExtensionDefinition,
  extensionOf,
  standardExtensions,
} from './extensions/definition.js';
export { ExtendedEvent } from './extensions/extended-event.js';
export { Field } from './extensions/field.js';
export {
  Concept,
  Cost,
  Identity,
  Lifecycle,
  Micro,
  Organizational,
  Semantic,
  type StandardTransition,
  Time,
} from './extensions/standard.js';
export { Keys } from './keys.js';
export { LogBuilder, logOf } from './log-builder.js';
export { type Period, periodsOf } from './periods.js';
export { requireAttribute } from './require.js';
export { timeWindow } from './time-window.js';
export { calendarDay, formatTimestamp, parseTimestamp, type Timestamp, type TimeZone, timeZone } from './timestamp.js';
export type { Variant } from './variants.js';
export type { LogCase, LogEvent } from './views.js';
