export type { Attribute, AttributeType, AttributeValue } from './attribute.js';
/** @internal */
export type { AttributeWriter, ValueRun } from './attribute-column.js';
export type { AttributeCursor } from './attribute-cursor.js';
export { type AttributeTable, AttributeTableBuilder, type Categories } from './attribute-table.js';
export { attributeText, isAttributeType, parseAttribute } from './attribute-text.js';
/** @internal */
export { allTexts, ByteTexts, type StoredTexts, textAt, Utf8Encoder, viewOf } from './byte-texts.js';
export { type CaseTimes, caseTimes } from './case-times.js';
export type { Clock, WorkingHours } from './clock.js';
/** @internal */
export { clockFor } from './clock.js';
export { type Column, ColumnBuilder, columnOf } from './column.js';
export { ColumnWindow } from './column-window.js';
/** @internal */
export { DistinctTexts } from './distinct-texts.js';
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
/** @internal */
export { copyStretch, gather, pagesOf } from './gather.js';
export { Keys } from './keys.js';
export { listedVariants } from './listed-variants.js';
export { LogBuilder, logOf } from './log-builder.js';
export { type Period, periodsOf } from './periods.js';
export { requireAttribute } from './require.js';
/** @internal */
export { scanTimestamp } from './scan-timestamp.js';
export { timeWindow } from './time-window.js';
export { calendarDay, formatTimestamp, parseTimestamp, type Timestamp, type TimeZone, timeZone } from './timestamp.js';
export type { Variant } from './variants.js';
export type { LogCase, LogEvent } from './views.js';
