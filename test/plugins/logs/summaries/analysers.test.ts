import fc from 'fast-check';
import { logOf, unmonitored } from 'sluice-pm/sdk';
import { FilterVariants } from '../../../../plugins/logs/filters/filter-variants.plugin.js';
import { discoverDfg } from '../../../../plugins/logs/summaries/dfg.js';
import { simplifyDfg } from '../../../../plugins/logs/summaries/simplify-dfg.js';
import { summarise } from '../../../../plugins/logs/summaries/summary.js';
import { plain } from '../../../support/command.js';

const event = fc.record({
  name: fc.constantFrom('a', 'b', 'c', 'constructor', '__proto__'),
  second: fc.option(fc.nat(1000)),
});
const traces = fc.array(fc.array(event, { maxLength: 5 }), { maxLength: 12 });
const toLog = (cases) =>
  logOf(
    cases.map((events) =>
      events.map(({ name, second }) => ({
        'concept:name': name,
        'time:timestamp': second === null ? undefined : new Date(second * 1000),
      })),
    ),
  );
const holds = (check, ...more) =>
  fc.assert(
    fc.property(traces, ...more, (cases, ...rest) => void check(cases, toLog(cases), ...rest)),
    { seed: 5 },
  );
const namesOf = (events) => events.map(({ name }) => name);
const tally = (items) => [...new Set(items)].map((item) => [item, items.filter((other) => other === item).length]);

test('the summary agrees with counting by hand', () => {
  holds((cases, log) => {
    const seconds = cases.flat().flatMap(({ second }) => second ?? []);
    const time = (pick) => (seconds.length > 0 ? new Date(pick(...seconds) * 1000).toISOString() : null);
    expect(plain(summarise(log))).toMatchObject({
      ...{ cases: cases.length, events: cases.flat().length, activities: new Set(namesOf(cases.flat())).size },
      ...{
        variants: new Set(cases.map((events) => namesOf(events).join())).size,
        start: time(Math.min),
        end: time(Math.max),
      },
    });
  });
});

test('variants come most frequent first, then by first appearance', () => {
  holds((cases, log) => {
    const expected = tally(cases.map((events) => namesOf(events).join())).sort((a, b) => b[1] - a[1]);
    expect(log.variants().map(({ activities, cases }) => [activities.join(), cases])).toEqual(expected);
  });
});

test('filter-variants keeps the fewest variants that reach the coverage, and keep=false the rest', () => {
  holds(
    (cases, log, coverage) => {
      const [kept, rest] = [true, false].map((keep) => new FilterVariants().run({ log, coverage, keep }).log);
      const last = kept.variants().at(-1)?.cases;
      expect(kept.caseCount * 100).toBeGreaterThanOrEqual(coverage * cases.length);
      if (last) expect((kept.caseCount - last) * 100).toBeLessThan(coverage * cases.length);
      expect(kept.caseCount + rest.caseCount).toBe(cases.length);
    },
    fc.integer({ min: 0, max: 100 }),
  );
});

test('the directly-follows graph counts every pair of neighbours, and averages the timed ones', () => {
  holds((cases, log) => {
    const { edges, starts } = plain(discoverDfg(log, 10, unmonitored));
    const pairs = cases.flatMap((events) => events.slice(1).map((to, index) => [events[index], to]));
    expect(edges.reduce((sum, { count }) => sum + count, 0)).toBe(pairs.length);
    for (const { from, to, count, meanSeconds } of edges) {
      const own = pairs.filter(([a, b]) => a.name === from && b.name === to);
      const gaps = own
        .filter((pair) => pair.every(({ second }) => second !== null))
        .map(([a, b]) => b.second - a.second);
      const mean = gaps.length > 0 ? expect.closeTo(gaps.reduce((a, b) => a + b) / gaps.length) : null;
      expect([count, meanSeconds]).toEqual([own.length, mean]);
    }
    expect(Object.entries(starts).sort()).toEqual(tally(cases.flatMap((events) => events[0]?.name ?? [])).sort());
  });
});

test('a simplified map keeps every activity on a path from a start to an end', () => {
  holds((_, log) => {
    const { edges, starts, ends } = simplifyDfg(discoverDfg(log, 10, unmonitored), 0);
    for (const [roots, near, far] of [
      [starts, 'from', 'to'],
      [ends, 'to', 'from'],
    ]) {
      const reached = new Set(roots.keys());
      for (const activity of reached) for (const edge of edges) if (edge[near] === activity) reached.add(edge[far]);
      expect([...reached].sort()).toEqual([...log.activities].sort());
    }
  });
});
