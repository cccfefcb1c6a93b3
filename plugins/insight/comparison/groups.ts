import { didYouMean, type EventLog, requireAttribute, SluiceError } from 'sluice-pm/sdk';
import type { Group } from './profile.js';

export interface Split {
  readonly by: string;
  readonly values?: readonly string[];
  readonly otherValues?: readonly string[];
}

/**
 * The cases with some values of an attribute, by default its most frequent one, against those with other values. An
 * attribute of events counts for a case if any of its events has the value.
 */
export function groupsBy(log: EventLog, { by, values, otherValues }: Split): [Group, Group] {
  const ofEvents = !log.caseAttributes.has(by) && log.eventAttributes.has(by);
  const key = ofEvents || log.caseAttributes.has(by) ? by : by.replace(/^case:/, '');
  requireAttribute(log, ofEvents ? 'event' : 'case', key);
  const { names, codes } = (ofEvents ? log.eventAttributes : log.caseAttributes).categories(key);
  const counts = new Int32Array(names.length);
  for (let row = 0; row < codes.length; row++) counts[codes.get(row)]++;
  const ours = values ?? [names[counts.indexOf(counts.reduce((a, b) => Math.max(a, b), 0))]];
  const theirs = otherValues ?? names.filter((name) => !ours.includes(name));
  const having = (chosen: readonly string[]) => {
    const wanted = new Set(chosen);
    const isWanted = names.map((name) => wanted.delete(name));
    for (const value of wanted)
      throw new SluiceError(`${key} is never "${value}".${didYouMean(value, names.slice(0, 5000))}`);
    return (index: number): boolean => {
      const [first, end] = ofEvents ? [log.offsets.get(index), log.offsets.get(index + 1)] : [index, index + 1];
      for (let row = first; row < end; row++) if (isWanted[codes.get(row)]) return true;
      return false;
    };
  };
  const [isOurs, isTheirs] = [having(ours), having(theirs)];
  return [
    { name: `${key} = ${ours.join(', ')}`, log, has: isOurs },
    {
      name: otherValues || theirs.length === 1 ? `${key} = ${theirs.join(', ')}` : `other ${key}`,
      log,
      has: (index) => isTheirs(index) && !isOurs(index),
    },
  ];
}
