import { didYouMean, type EventLog, requireAttribute, SluiceError } from 'sluice-pm/sdk';

/** The same events, with the values of these keys as their activities. */
export function classifyBy(log: EventLog, keys: readonly string[]): EventLog {
  for (const key of keys) requireAttribute(log, 'event', key);
  return log.with({ activityKeys: keys });
}

/** The keys of an event classifier that the log declares. */
export function classifierKeys({ header }: EventLog, name: string): readonly string[] {
  const classifiers = header.classifiers.filter(({ scope }) => scope === 'event');
  const found = classifiers.find((classifier) => classifier.name === name);
  if (found) return found.keys;
  const names = classifiers.map((classifier) => classifier.name);
  const cure = names.length > 0 ? `It declares: ${names.join(', ')}.` : 'It declares none; give keys= instead.';
  throw new SluiceError(`The log has no event classifier "${name}".${didYouMean(name, names)}\n${cure}`);
}
