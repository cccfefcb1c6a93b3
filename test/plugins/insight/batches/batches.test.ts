import fc from 'fast-check';
import { EventFacts } from 'sluice-pm/plugins/temporal';
import { unmonitored } from 'sluice-pm/sdk';
import { annotateBatches, findBatches } from '../../../../plugins/insight/batches/find-batches.js';
import { anyWork, workLog } from '../../../support/logs.js';

const find = (cases, mergeDistance = 0, minSize = 2) =>
  findBatches(new EventFacts(workLog(cases), {}, () => {}), { mergeDistance, minSize }, unmonitored);
const work = (...spans) => spans.map(([start, end]) => [{ activity: 'a', resource: 'x', start, end }]);

test.each([
  ['simultaneous', [1, 2], [1, 2]],
  ['start', [1, 3], [1, 2]],
  ['end', [1, 3], [2, 3]],
  ['sequential', [2, 3], [1, 2]],
  ['concurrent', [1, 4], [2, 3]],
])('a batch is %s', (kind, ...spans) => {
  const { summary, groups } = find(work(...spans));
  expect(summary[kind]).toBe(1);
  expect(groups[0].batches[0].cases.toSorted()).toEqual(['1', '2']);
});

test("an event joins by the batch's latest end, not by that of the event before it", () => {
  expect(find(work([0, 10], [1, 2], [12, 13], [16, 17]), 2).groups[0].batches).toMatchObject([
    { start: new Date(0), end: new Date(13_000), cases: ['1', '2', '3'] },
  ]);
});

test('batches are the connected groups of events that lie within reach of each other', () => {
  const property = fc.property(anyWork, fc.nat(2), fc.boolean(), (given, reach, instant) => {
    const events = given.flat().map((event) => (instant ? { ...event, start: event.end } : event));
    const groupOf = events.map((_, index) => index);
    for (const [i, a] of events.entries()) {
      for (const [j, b] of events.entries()) {
        const near =
          a.resource &&
          a.resource === b.resource &&
          a.activity === b.activity &&
          Math.max(a.start - b.end, b.start - a.end) <= reach;
        const [from, to] = [groupOf[i], groupOf[j]];
        if (near) for (const at of groupOf.keys()) if (groupOf[at] === from) groupOf[at] = to;
      }
    }
    const expected = [...new Set(groupOf)]
      .map((group) => [...groupOf.keys()].filter((index) => groupOf[index] === group))
      .filter(({ length }) => length > 1);
    const found = find(
      [events.map((event) => (instant ? { ...event, start: undefined } : event))],
      reach,
    ).groups.flatMap(({ batches }) => batches);
    expect(found.map((batch) => batch.events.map(({ index }) => index).sort((a, b) => a - b)).sort()).toEqual(
      expected.sort(),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test('the events of a batch get its number, kind and size', () => {
  const cases = work([1, 2], [50, 60], [1, 2]);
  const log = annotateBatches(workLog(cases), find(cases));
  expect(
    [0, 1, 2].map((index) => ['batch', 'batch_kind', 'batch_size'].map((key) => log.eventAt(index).get(key)).join()),
  ).toEqual(['1,simultaneous,2', ',,', '1,simultaneous,2']);
});
