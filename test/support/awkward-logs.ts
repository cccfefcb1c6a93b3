// Logs with all that has made a count and its filter disagree, as XES.
import fc from 'fast-check';
import { seededRandom } from 'sluice-pm/sdk';

export const ODD_NAMES = ['a', 'b', 'a,b', "it's", 'say "hi"', '007', '7', 'x | y; Init[z]'];
const HOUR = 3_600_000;

/** Each trace is repeated. The later cases take further traces, so that there is a change to find. */
export const awkwardLog = fc.record({
  traces: fc.array(fc.array(fc.constantFrom(...ODD_NAMES), { minLength: 1, maxLength: 6 }), {
    minLength: 3,
    maxLength: 7,
  }),
  cases: fc.constantFrom(7, 30, 300),
  times: fc.constantFrom('exact', 'tied', 'dates'),
  work: fc.constantFrom('none', 'lifecycle', 'starts'),
  hasGaps: fc.boolean(),
  seed: fc.nat(),
});

const escaped = (text) => String(text).replace(/[&<"]/g, (char) => `&#${char.charCodeAt(0)};`);
const tag = (type, key, value) => `<${type} key="${key}" value="${escaped(value)}"/>`;

/** With `hasGaps`, some events have no time, one case is empty, and two share an id. */
export function awkwardXes({ traces, cases, times, work, hasGaps, seed }) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  const grain = { exact: 1, tied: 6 * HOUR, dates: 24 * HOUR }[times];
  const date = (key, time) => tag('date', key, new Date(Math.floor(time / grain) * grain).toISOString());
  const caseAt = (index) => {
    const kind = below(index < cases / 2 && cases > 30 ? 2 : traces.length);
    let now = Date.UTC(2024, 0, 1) + index * 24 * HOUR;
    const event = (activity, transition) => {
      const start = now;
      now += random() * HOUR * (kind === 0 ? 60 : 8);
      return [
        tag('string', 'concept:name', activity),
        tag('string', 'org:resource', ODD_NAMES[below(4)]),
        tag('string', 'org:group', `g${below(2)}`),
        tag('int', 'kind', below(3)),
        tag('float', 'cost:total', below(4) / 2),
        hasGaps && below(20) === 0 ? '' : date('time:timestamp', now),
        work === 'starts' ? date('start_timestamp', (start + now) / 2) : '',
        work === 'lifecycle' ? tag('string', 'lifecycle:transition', transition) : '',
      ].join('');
    };
    const events = (hasGaps && index === 3 ? [] : traces[kind]).flatMap((activity) => [
      ...(work === 'lifecycle' && below(2) ? [event(activity, 'start')] : []),
      event(activity, 'complete'),
    ]);
    const own = [
      tag('string', 'concept:name', hasGaps && index === 5 ? '00' : `0${index}`),
      tag('string', 'kind', ODD_NAMES[kind]),
      tag('boolean', 'urgent', index % 2 === 0),
      date('due', Date.UTC(2025, 0, 1 + below(2))),
    ];
    return `<trace>${own.join('')}${events.map((each) => `<event>${each}</event>`).join('')}</trace>`;
  };
  return `<log xes.version="1849-2016">${Array.from({ length: cases }, (_, index) => caseAt(index)).join('\n')}</log>`;
}
