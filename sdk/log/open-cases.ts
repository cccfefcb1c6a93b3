// Cases that had not ended when the log was taken, as `mark-open` records them.
import type { Context } from '../plugin/context.js';
import { formatValue } from '../view/format.js';
import type { Attribute } from './attribute.js';
import { AttributeTableBuilder } from './attribute-table.js';
import type { EventLog } from './event-log.js';

/** The attribute of each case. It counts only beside `RULE_KEY`, so that a user's own column of this name is left alone. */
const OPEN_KEY = 'open';
const RULE_KEY = 'sluice:open';
const AS_OF_KEY = 'sluice:asOf';

/** Which cases of a log are open. */
export interface OpenMarks {
  /** For each case, 1 if it is open. */
  readonly flags: Uint8Array;
  readonly count: number;
  /** When the log was taken, in milliseconds; NaN without times. */
  readonly asOf: number;
  /** The expression that the open cases met. */
  readonly rule: string;
}

const marksByLog = new WeakMap<EventLog, OpenMarks | undefined>();

/** The marks of a log, or `undefined` if it has not been through `mark-open`. */
export function openMarks(log: EventLog): OpenMarks | undefined {
  if (!marksByLog.has(log)) marksByLog.set(log, readMarks(log));
  return marksByLog.get(log);
}

function readMarks(log: EventLog): OpenMarks | undefined {
  const rule = log.attribute(RULE_KEY);
  if (!rule) return undefined;
  const cursor = log.caseAttributes.cursor(OPEN_KEY);
  const flags = new Uint8Array(log.caseCount);
  let count = 0;
  for (let index = 0; index < flags.length; index++) {
    const type = cursor.moveTo(index);
    // MXML keeps every value as text.
    flags[index] = Number(type === 'boolean' ? cursor.value === 1 : type === 'string' && cursor.text === 'true');
    count += flags[index];
  }
  const asOf = log.attribute(AS_OF_KEY)?.value;
  return { flags, count, asOf: typeof asOf === 'string' ? Date.parse(asOf) : Number(asOf), rule: String(rule.value) };
}

/** The same log with these marks, in place of any that it had. */
export function withOpenMarks(log: EventLog, { flags, asOf, rule }: Omit<OpenMarks, 'count'>): EventLog {
  const table = new AttributeTableBuilder();
  const writer = table.writer(OPEN_KEY);
  for (const flag of flags) {
    writer.boolean(flag === 1);
    table.endRow();
  }
  const attributes: Attribute[] = log.header.attributes.filter(({ key }) => key !== RULE_KEY && key !== AS_OF_KEY);
  attributes.push({ key: RULE_KEY, type: 'string', value: rule });
  if (Number.isFinite(asOf))
    attributes.push({ key: AS_OF_KEY, type: 'date', value: new Date(asOf), offset: 0, nanos: 0 });
  return log.with({
    caseAttributes: log.caseAttributes.withColumns(table.finish()),
    header: { ...log.header, attributes },
  });
}

/** A log without its open cases, for a step that takes each case as a whole run. It tells the user what it left out. */
export function closedCases(log: EventLog, context: Pick<Context, 'note'>): EventLog {
  const marks = openMarks(log);
  if (!marks?.count) return log;
  context.note(`Left out, since they are open: ${formatValue(marks.count)} of ${formatValue(log.caseCount)} cases.`);
  return log.filterCases(({ index }) => marks.flags[index] === 0);
}
