// A large log by formula, so that a test knows every value without asking Sluice.
import { LogBuilder } from 'sluice-pm/sdk';

export const LENGTH = 5;
const START = Date.UTC(2024, 0, 1);

export const idOf = (index) => `order ${index}`;

export function eventOf(index, at) {
  return {
    'concept:name': at === 2 && index % 3 === 0 ? 'check' : 'abcde'[at],
    'time:timestamp': new Date(START + index * 1001 + at * 3_600_000),
    'org:resource': `clerk ${(index * 7 + at) % 300}`,
    amount: index + at / 8 + 0.0625,
    note: `note ${index}/${at}`,
  };
}

export const eventsOf = (index) => Array.from({ length: LENGTH }, (_, at) => eventOf(index, at));

export function manyEvents(cases) {
  const builder = new LogBuilder();
  for (let index = 0; index < cases; index++) {
    for (const event of eventsOf(index)) builder.endEvent(event);
    builder.endCase({ 'concept:name': idOf(index), region: `region ${index % 11}` });
  }
  return builder.finish();
}

/** The same log with every case open throughout the file, and with the events of each out of order. */
export function interleavedCsv(cases) {
  const lines = ['case:concept:name,concept:name,time:timestamp,org:resource,amount,note,case:region'];
  for (const at of [3, 0, 4, 2, 1]) {
    for (let index = 0; index < cases; index++) {
      const [name, time, ...rest] = Object.values(eventOf(index, at));
      lines.push([idOf(index), name, time.toISOString(), ...rest, `region ${index % 11}`].join());
    }
  }
  return `${lines.join('\n')}\n`;
}

/** What a log holds at a case, in the shape of `expectedCase`. */
export function caseAt(log, index) {
  const { id, events } = log.caseAt(index);
  const values = (event) => event.allAttributes().filter(({ key }) => key !== 'lifecycle:transition');
  return JSON.stringify([
    id,
    log.caseAttributes.value(index, 'region'),
    [...events].map((event) =>
      values(event)
        .map(({ key, value }) => [key, value])
        .sort(),
    ),
  ]);
}

export function expectedCase(index, events = eventsOf(index)) {
  return JSON.stringify([idOf(index), `region ${index % 11}`, events.map((event) => Object.entries(event).sort())]);
}
