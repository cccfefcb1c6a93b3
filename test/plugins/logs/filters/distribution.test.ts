import fc from 'fast-check';
import { logOf } from 'sluice-pm/sdk';
import { DISTRIBUTIONS } from '../../../../plugins/logs/filters/distribution.js';
import { filterCases } from '../../../../plugins/logs/filters/filter-cases.js';
import { filterEvents } from '../../../../plugins/logs/filters/filter-events.js';
import { CASE_HINTS, EVENT_HINTS } from '../../../../plugins/logs/filters/filter-forms.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
// Round values fall on the edges of bars, which is where a count would go wrong.
const logs = fc
  .record({
    unit: fc.constantFrom(1, 60_000, HOUR, DAY, 9 * DAY, 400 * DAY),
    scale: fc.constantFrom(1, 0.1, 250),
    traces: fc.array(
      fc.array(fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.nat(40), fc.integer({ min: -20, max: 100 })), {
        minLength: 1,
        maxLength: 5,
      }),
      { minLength: 1, maxLength: 12 },
    ),
  })
  .map(({ unit, scale, traces }) =>
    logOf(
      traces.map((trace) =>
        trace
          .toSorted((a, b) => a[1] - b[1])
          .map(([name, at, amount]) => ({
            'concept:name': name,
            'time:timestamp': new Date(Date.UTC(2024, 2, 1) + at * unit),
            amount: amount * scale,
          })),
      ),
    ),
  );

test.each([
  ['cases', CASE_HINTS, (log, args) => filterCases(log, args, () => {}).caseCount],
  ['events', EVENT_HINTS, (log, args) => filterEvents(log, args, () => {}).eventCount],
])('each tick and each bar counts the %s that picking it keeps', (_, hints, kept) => {
  let rowsSeen = 0;
  fc.assert(
    fc.property(
      logs,
      fc.constantFrom(undefined, 'ended'),
      fc.constantFrom(undefined, 'Asia/Tokyo', 'America/New_York'),
      (log, period, timezone) => {
        // A sequence needs two picks.
        for (const [name, { picker }] of Object.entries(hints).filter(([, hint]) => hint.picker && !hint.joiner)) {
          const form = { attribute: 'amount', period, timezone };
          const used = Object.fromEntries((picker.uses ?? []).map((key) => [key, form[key]]));
          const { of, count = 'cases' } = picker.args;
          for (const row of DISTRIBUTIONS[of](log, { count, ...used }).rows) {
            const picked = picker.until ? { [name]: row.from, [picker.until]: row.to } : { [name]: [row.value] };
            expect([
              picked,
              kept(log, { ...used, ...(used.period ? {} : picker.implies), ...picked, keep: true }),
            ]).toEqual([picked, row.count]);
            rowsSeen++;
          }
        }
      },
    ),
    { seed: 24, numRuns: 60 },
  );
  expect(rowsSeen).toBeGreaterThan(1000);
});

test('a date in the year 9999 gives no more bars, and a cut list says so', () => {
  const at = (year) => [{ 'concept:name': 'a', 'time:timestamp': new Date(Date.UTC(year, 0, 5)) }];
  const { rows } = DISTRIBUTIONS.period(logOf([at(2024), at(9999)]), { count: 'cases' });
  expect([rows.length <= 60, rows.reduce((sum, { count }) => sum + count, 0)]).toEqual([true, 2]);
  const wide = DISTRIBUTIONS.contains(logOf(Array.from({ length: 600 }, (_, index) => [`a${index}`])));
  expect([wide.length, wide.columns[1].label]).toEqual([500, expect.stringContaining('500 most common of 600')]);
});
