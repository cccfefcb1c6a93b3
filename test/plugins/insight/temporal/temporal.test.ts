import fc from 'fast-check';
import { logOf, unmonitored } from 'sluice-pm/sdk';
import { findDeviations } from '../../../../plugins/insight/temporal/deviations.js';
import { discoverProfile } from '../../../../plugins/insight/temporal/profile.js';
import { parseProfile, profileText } from '../../../../plugins/insight/temporal/profile-file.js';
import { TemporalCheck } from '../../../../plugins/insight/temporal/temporal.plugin.js';
import { EventFacts } from '../../../../sdk/log/event-facts.js';
import { anyWork, recorder, roughly, workLog } from '../../../support/logs.js';

const factsOf = (cases, warn = () => {}) => new EventFacts(workLog(cases), {}, warn);
const profileOf = (cases) => discoverProfile(factsOf(cases), unmonitored);
const deviationsOf = (cases, profile, zeta = 0.5, limit = 1e6) =>
  findDeviations(factsOf(cases), profile, { zeta, limit }, unmonitored);
const timed = (...pairs) => pairs.map(([activity, end]) => ({ activity, end }));
const pairsOf = (cases) =>
  cases.flatMap((events, trace) =>
    events.flatMap((a, at) =>
      events
        .slice(at + 1)
        .filter((b) => b.start >= a.end)
        .map((b) => ({ trace, from: a.activity, to: b.activity, seconds: b.start - a.end })),
    ),
  );

test('the profile and its deviations are those of listing every pair', () => {
  const property = fc.property(anyWork, anyWork, (usual, checked) => {
    const expected = [...new Set(pairsOf(usual).map(({ from, to }) => from + to))].sort().map(([from, to]) => {
      const gaps = pairsOf(usual)
        .filter((pair) => pair.from === from && pair.to === to)
        .map(({ seconds }) => seconds);
      const mean = gaps.reduce((a, b) => a + b) / gaps.length;
      return {
        from,
        to,
        count: gaps.length,
        mean,
        stdev: Math.sqrt(gaps.reduce((sum, gap) => sum + (gap - mean) ** 2, 0) / Math.max(1, gaps.length - 1)),
      };
    });
    const profile = profileOf(usual);
    expect(profile.pairs.toSorted((a, b) => (a.from + a.to).localeCompare(b.from + b.to))).toEqual(roughly(expected));

    const scored = pairsOf(checked).map((pair) => {
      const known = expected.find(({ from, to }) => from === pair.from && to === pair.to);
      return { ...pair, z: known && Math.abs(pair.seconds - known.mean) / known.stdev };
    });
    const deviating = scored.filter(({ z }) => z > 0.637).sort((a, b) => b.z - a.z || 0);
    const between = (low, high) => deviating.filter(({ z }) => z >= low && z <= high).length;
    const { summary, rows } = deviationsOf(checked, profile, 0.637, 3);
    expect(summary).toEqual({
      deviations: deviating.length,
      cases: new Set(deviating.map(({ trace }) => trace)).size,
      green: between(0, 1.137),
      yellow: between(1.137, 1.637),
      red: between(1.637, 1 / 0),
      unknown: scored.filter(({ z }) => z === undefined).length,
    });
    expect(rows.map(({ z }) => z)).toEqual(roughly(deviating.slice(0, 3).map(({ z }) => (z === 1 / 0 ? null : z))));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test('any difference from a pair that never varied is red', () => {
  const profile = profileOf([
    timed(['a', 0], ['b', 0.1]),
    timed(['a', 1e9], ['b', 1e9 + 0.1]),
    timed(['a', 7], ['b', 7.1]),
  ]);
  expect(profile.pairs).toEqual([{ from: 'a', to: 'b', count: 3, mean: 0.1, stdev: 0 }]);
  expect(deviationsOf([timed(['a', 3], ['b', 3.1]), timed(['a', 0], ['b', 0.101])], profile, 99).rows).toEqual([
    { case: '2', from: 'a', to: 'b', seconds: 0.101, z: null, band: 'red' },
  ]);
});

test('a long case is counted whole, and only its largest deviations are listed', () => {
  const long = [Array.from({ length: 2000 }, (_, end) => ({ activity: 'a', end }))];
  const profile = profileOf(long);
  expect(profile.pairs).toMatchObject(roughly([{ count: 1_999_000, mean: 2001 / 3 }]));
  const { summary, rows } = deviationsOf(long, profile, 0, 3);
  expect([summary.deviations, ...rows.map(({ seconds }) => seconds)]).toEqual([
    1_999_000 - (2000 - 667),
    1999,
    1998,
    1998,
  ]);
});

test('the verdict is unknown where the profile cannot tell', () => {
  const profile = profileOf([timed(['a', 0], ['b', 5])]);
  const status = (events) =>
    new TemporalCheck().run({ log: workLog([events]), profile, zeta: 1 }, recorder()).verdict.status;
  expect([timed(['a', 1], ['b', 6]), timed(['a', 1], ['b', 7]), timed(['a', 1], ['c', 7])].map(status)).toEqual([
    'holds',
    'violated',
    'unknown',
  ]);
});

test('a saved profile reads back, and a damaged one is refused', () => {
  const profile = profileOf([timed(['"a"', 0], ['b', 5], ['b', 6.3])]);
  expect(parseProfile('p.json', profileText(profile)).pairs).toEqual(profile.pairs);
  expect(() => parseProfile('p.json', '{"pairs": [{"from": "a", "to": "b", "mean": "5"}]}')).toThrow(
    /p.json: pair 1 needs/,
  );
  expect(() => parseProfile('p.json', 'null')).toThrow(/no temporal profile/);
});

test('missing and backward times are reported', () => {
  const { warn, warnings } = recorder();
  factsOf([[{ activity: 'a' }], [{ activity: 'a', start: 9, end: 5 }]], warn).spans();
  expect(warnings).toEqual([
    expect.stringMatching(/1 of 2 events have no time/),
    expect.stringMatching(/end before they start: 1, the first in case 2/),
  ]);
  expect(() => new EventFacts(logOf([[{ when: new Date(0) }]]), {}, warn).spans()).toThrow(
    /"time:timestamp".*\nThe events have: when. .*timeKey=/,
  );
});
