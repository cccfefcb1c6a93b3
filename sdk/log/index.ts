export { type Attribute, type AttributeValue, plainValue, toAttribute } from './attribute.js';
export type { AttributeWriter } from './attribute-column.js';
export { type AttributeTable, AttributeTableBuilder, type Categories } from './attribute-table.js';
export { type Column, ColumnBuilder, columnOf } from './column.js';
export { EventLog, type LogHeader, type LogParts } from './event-log.js';
export { Keys } from './keys.js';
export { LogBuilder, logOf } from './log-builder.js';
export type { Variant } from './variants.js';
export type { LogCase, LogEvent } from './views.js';
