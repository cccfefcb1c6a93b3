import { counted } from 'sluice-pm/experimental';
import { type Attribute, attributeText, type EventLog, type Monitor, Verdict } from 'sluice-pm/sdk';

/** The attribute in which two lists differ, as each has it; `null` where one lacks it. */
interface Difference {
  readonly key: string;
  readonly log: string | null;
  readonly other: string | null;
}

/** Whether two logs have the same cases, events and attributes, in the same order. The witness is the first difference. */
export function logsEqual(log: EventLog, other: EventLog, monitor: Monitor): Verdict {
  const unequalCounts = (what: string, a: number, b: number, place = {}): Verdict =>
    Verdict.violated(`The number of ${what} differs: ${a} against ${b}.`, { ...place, log: a, other: b });
  const differing = (where: string, found: Difference, place = {}): Verdict =>
    Verdict.violated(`${where}, "${found.key}" is ${found.log ?? 'absent'} against ${found.other ?? 'absent'}.`, {
      ...place,
      ...found,
    });
  if (log.caseCount !== other.caseCount) return unequalCounts('cases', log.caseCount, other.caseCount);
  for (const ours of log.cases()) {
    monitor.checkpoint();
    monitor.progress(ours.index, log.caseCount);
    const [theirs, place] = [other.caseAt(ours.index), { case: ours.id }];
    const inCase = difference(ours.allAttributes(), theirs.allAttributes());
    if (inCase) return differing(`In case ${ours.id}`, inCase, place);
    if (ours.length !== theirs.length)
      return unequalCounts(`events in case ${ours.id}`, ours.length, theirs.length, place);
    const events = theirs.events;
    for (const [at, event] of ours.events.entries()) {
      const [a, b] = [event.activity, events[at].activity];
      const found =
        difference(event.allAttributes(), events[at].allAttributes()) ??
        (a === b ? undefined : { key: 'activity', log: a, other: b });
      if (found) return differing(`In event ${at + 1} of case ${ours.id}`, found, { ...place, event: at + 1 });
    }
  }
  const [loose, otherLoose] = [log.looseEvents, other.looseEvents];
  if (loose.length !== otherLoose.length)
    return unequalCounts('events outside any case', loose.length, otherLoose.length);
  for (let row = 0; row < loose.length; row++) {
    const found = difference(loose.attributes(row), otherLoose.attributes(row));
    if (found) return differing(`In event ${row + 1} outside any case`, found, { event: row + 1 });
  }
  const own = difference(log.header.attributes, other.header.attributes);
  return own
    ? differing('On the log itself', own)
    : Verdict.holds(`Both have the same ${counted(log.caseCount, 'case')} and ${counted(log.eventCount, 'event')}.`);
}

/** Attributes are a set by key, so their order does not count. That of a list's items does. */
function difference(ours: readonly Attribute[], theirs: readonly Attribute[]): Difference | undefined {
  if (ours.length === theirs.length && ours.every((attribute, at) => isSame(attribute, theirs[at]))) return undefined;
  const [a, b] = [ours, theirs].map((list) => new Map(list.map((attribute) => [attribute.key, attribute])));
  for (const key of new Set([...a.keys(), ...b.keys()])) {
    const [left, right] = [a.get(key), b.get(key)];
    if (left && right && isSame(left, right)) continue;
    const inner =
      left && right && shown(left) === shown(right) && difference(left.children ?? [], right.children ?? []);
    return inner ? { ...inner, key: `${key} › ${inner.key}` } : { key, log: shown(left), other: shown(right) };
  }
  return undefined;
}

function isSame(a: Attribute, b: Attribute): boolean {
  if (a.key !== b.key || a.type !== b.type) return false;
  if ((a.children || b.children) && difference(a.children ?? [], b.children ?? [])) return false;
  if (a.type === 'date' && b.type === 'date')
    return Number(a.value) === Number(b.value) && (a.nanos ?? 0) === (b.nanos ?? 0);
  if (a.type === 'container' && b.type === 'container') return !difference(a.value, b.value);
  if (a.type === 'list' && b.type === 'list') {
    return a.value.length === b.value.length && a.value.every((item, at) => isSame(item, b.value[at]));
  }
  return a.type === 'int' ? String(a.value) === String(b.value) : Object.is(a.value, b.value);
}

function shown(attribute: Attribute | undefined): string | null {
  return attribute ? `the ${attribute.type} ${attributeText(attribute).slice(0, 200)}` : null;
}
