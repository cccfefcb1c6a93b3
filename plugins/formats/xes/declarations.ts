import {
  type Attribute,
  type AttributeTable,
  attributesOf,
  definedType,
  type EventLog,
  extensionOf,
  Keys,
  type LogHeader,
  type Monitor,
  parseAttribute,
} from 'sluice-pm/sdk';
import type { AttributeXml } from './attribute-xml.js';
import { quoted } from './issues.js';

type Scope = 'trace' | 'event';

const DEFAULTS = { string: '', id: '', int: '0', float: '0', boolean: 'false', date: '1970-01-01T00:00:00Z' };

/** The log's header, made true of its content: every extension declared, and only globals that every row has. */
export function strictHeader(log: EventLog, xml: AttributeXml, monitor: Monitor): LogHeader {
  const { header } = log;
  const tables = { trace: [log.caseAttributes], event: [log.eventAttributes, log.looseEvents] };
  const globals = { trace: [] as Attribute[], event: [] as Attribute[] };
  const isGlobal = (key: string, scope: Scope, declared?: Attribute): boolean => {
    if (globals[scope].some((global) => global.key === key)) return true;
    const defined = definedType(key, scope);
    const fits = (attribute?: Attribute) => attribute !== undefined && xml.conform([attribute], scope)[0].key === key;
    const hasIt = (table: AttributeTable): boolean => {
      const cursor = table.cursor(key);
      return everyRow(table, (row) => {
        const type = cursor.moveTo(row);
        return type !== undefined && (type === (defined ?? type) || fits(table.attribute(row, key)));
      });
    };
    if (!tables[scope].every(hasIt)) return false;
    const sample = tables[scope].find(({ length }) => length > 0)?.attribute(0, key);
    globals[scope].push(declared && fits(declared) ? declared : placeholder(key, sample));
    return true;
  };
  for (const scope of ['trace', 'event'] as const) {
    for (const global of header.globals[scope].filter((global) => !isGlobal(global.key, scope, global))) {
      xml.warnOnce(`${quoted(global.key)} is not declared global, because some ${scope}s lack it.`);
    }
  }
  const classifiers = withActivities(log).filter(({ name, scope, keys }) => {
    const lacking = keys.find((key) => !isGlobal(key, scope));
    if (lacking === undefined) return true;
    xml.warnOnce(`The classifier ${quoted(name)} is left out, because some ${scope}s lack ${quoted(lacking)}.`);
    return false;
  });
  const extensions = [...header.extensions];
  for (const key of keysOf(log, [...header.attributes, ...globals.trace, ...globals.event], monitor)) {
    const standard = extensionOf(key);
    if (standard && !extensions.some(({ prefix }) => prefix === standard.prefix)) extensions.push(standard);
  }
  return { attributes: header.attributes, extensions, globals, classifiers };
}

/** The log's classifiers, with one for its activities if `classify` chose them. */
function withActivities({ header: { classifiers }, activityKeys }: EventLog): LogHeader['classifiers'] {
  const known = [[Keys.name], ...classifiers.map(({ keys }) => keys)];
  if (known.some((keys) => keys.join('\n') === activityKeys.join('\n'))) return classifiers;
  return [...classifiers, { name: activityKeys.join('+'), scope: 'event', keys: activityKeys }];
}

function everyRow(table: AttributeTable, holds: (row: number) => boolean): boolean {
  for (let row = 0; row < table.length; row++) if (!holds(row)) return false;
  return true;
}

function placeholder(key: string, sample?: Attribute): Attribute {
  const type = sample?.type ?? definedType(key, 'event') ?? 'string';
  if (type === 'list' || type === 'container') return { key, type, value: [] };
  return parseAttribute(key, type, DEFAULTS[type]) as Attribute;
}

function keysOf(log: EventLog, own: readonly Attribute[], monitor: Monitor): Set<string> {
  const keys = new Set<string>();
  const visit = (attribute: Attribute): void => {
    keys.add(attribute.key);
    attributesOf(attribute).forEach(visit);
  };
  own.forEach(visit);
  for (const table of [log.caseAttributes, log.eventAttributes, log.looseEvents]) {
    for (const key of table.keys()) {
      monitor.checkpoint();
      keys.add(key);
      for (const attribute of table.nested(key)) visit(attribute);
    }
  }
  return keys;
}
