import { type AttributeTable, AttributeTableBuilder } from './attribute-table.js';
import { AttributeDraft } from './draft.js';
import type { EventLog, LogParts } from './event-log.js';
import { ExtendedEvent } from './extensions/extended-event.js';
import type { LogCase, LogEvent } from './views.js';

/** What `EventLog.edit` calls: once for the log, and once for each case and each event of a case, in order. */
export interface LogEditors {
  log?(draft: AttributeDraft): void;
  case?(draft: AttributeDraft, original: LogCase): void;
  event?(draft: ExtendedEvent, original: LogEvent): void;
}

export function editedParts(log: EventLog, editors: LogEditors): Partial<LogParts> {
  const own = new AttributeDraft(log);
  editors.log?.(own);
  const editCase = (row: number): AttributeDraft => {
    const original = log.caseAt(row);
    const draft = new AttributeDraft(original);
    editors.case?.(draft, original);
    return draft;
  };
  const editEvent = (row: number): AttributeDraft => {
    const original = log.eventAt(row);
    const draft = new ExtendedEvent(original);
    editors.event?.(draft, original);
    return draft;
  };
  return {
    header: { ...log.header, attributes: own.allAttributes() },
    caseAttributes: editors.case ? edited(log.caseAttributes, editCase) : log.caseAttributes,
    eventAttributes: editors.event ? edited(log.eventAttributes, editEvent) : log.eventAttributes,
  };
}

/** A key gets a table of its own when it is first changed, which then catches up on the rows that went before. */
function edited(table: AttributeTable, draftOf: (row: number) => AttributeDraft): AttributeTable {
  const builders = new Map<string, AttributeTableBuilder>();
  const copyUpTo = (key: string, builder: AttributeTableBuilder, end: number): void => {
    const writer = builder.writer(key);
    while (builder.length < end) {
      const attribute = table.attribute(builder.length, key);
      if (attribute) writer.attribute(attribute);
      builder.endRow();
    }
  };
  for (let row = 0; row < table.length; row++) {
    for (const [key, attribute] of draftOf(row).changes) {
      const builder = builders.get(key) ?? new AttributeTableBuilder();
      builders.set(key, builder);
      copyUpTo(key, builder, row);
      if (attribute) builder.writer(key).attribute(attribute);
      builder.endRow();
    }
  }
  let result = table;
  for (const [key, builder] of builders) {
    copyUpTo(key, builder, table.length);
    result = result.withColumns(builder.finish());
  }
  return result;
}
