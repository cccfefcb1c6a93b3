// What a form or the shell offers for a parameter, from the log that the step takes.
import type { AttributeTable } from './attribute-table.js';
import type { EventLog } from './event-log.js';
import { Keys } from './keys.js';

const MAX_SUGGESTED = 1000;
const ACTIVITY =
  /^(activity|activities|starts|ends|contains|follows|directly|ignoring|repeats|first|last|silent)$|Activit(y|ies)$/;
const ATTRIBUTE = /^(attributes?|keys?|by|group|colou?r)$|(Key|Attribute)s?$/;

/** `kind` is the parameter's name, or the `suggest` of its schema. `args` are the step's other arguments. */
export function suggestionsIn(log: EventLog, kind: string, args: Readonly<Record<string, unknown>>): readonly string[] {
  if (ACTIVITY.test(kind)) return log.activities.slice(0, MAX_SUGGESTED).sort();
  if (ATTRIBUTE.test(kind)) return [...new Set([...log.caseAttributes.keys(), ...log.eventAttributes.keys()])].sort();
  if (/^resources?$/.test(kind)) return valuesOf(log.eventAttributes, Keys.resource);
  if (/^(case|ids?)$/.test(kind))
    return [
      ...new Set(Array.from({ length: Math.min(MAX_SUGGESTED, log.caseCount) }, (_, index) => log.caseAt(index).id)),
    ].sort();
  if (!/^(values?|otherValues)$/.test(kind)) return [];
  const key = args.attribute ?? args.by;
  if (typeof key !== 'string') return suggestionsIn(log, 'activity', args);
  return [...new Set([...valuesOf(log.caseAttributes, key), ...valuesOf(log.eventAttributes, key)])];
}

function valuesOf(table: AttributeTable, key: string): string[] {
  return table.categories(key).names.slice(0, MAX_SUGGESTED).sort();
}
