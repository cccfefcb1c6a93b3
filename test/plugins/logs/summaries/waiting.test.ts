import fc from 'fast-check';
import { findRework } from 'sluice-pm/plugins/rework';
import { unmonitored } from 'sluice-pm/sdk';
import { discoverDfg } from '../../../../plugins/logs/summaries/dfg.js';
import { mapGraph } from '../../../../plugins/logs/summaries/process-map.js';
import { anyWork, roughly, workLog } from '../../../support/logs.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const median = (values) =>
  sum([(values.length - 1) >> 1, values.length >> 1].map((at) => values.toSorted((a, b) => a - b)[at])) / 2;

test('waits, work and repeats are what a list of all events gives', () => {
  const property = fc.property(anyWork, (cases) => {
    const events = cases.flatMap((all, id) => all.map((event, at) => ({ ...event, id, before: all.slice(0, at) })));
    const casesOf = (some) => new Set(some.map(({ id }) => id)).size;
    const { edges, activities } = discoverDfg(workLog(cases)).toJSON();
    for (const edge of edges) {
      const uses = events.filter(
        ({ activity, before }) => activity === edge.to && before.at(-1)?.activity === edge.from,
      );
      const waits = uses.map(({ start, before }) => Math.max(0, start - before.at(-1).end));
      const expected = {
        cases: casesOf(uses),
        waitSeconds: sum(waits) / waits.length,
        medianWaitSeconds: median(waits),
        totalWaitSeconds: sum(waits),
      };
      expect(edge).toMatchObject(roughly(expected));
    }
    const rework = findRework(workLog(cases), unmonitored).rows;
    for (const work of activities) {
      const own = events.filter(({ activity }) => activity === work.activity);
      const times = own.map(({ start, end }) => end - start);
      expect(work).toMatchObject(
        roughly({ cases: casesOf(own), serviceSeconds: sum(times) / own.length, medianServiceSeconds: median(times) }),
      );
      const again = own.filter(({ before }) => before.some(({ activity }) => activity === work.activity));
      const seconds = sum(
        again.map(({ end, before }) => Math.max(0, end - Math.max(...before.map((event) => event.end)))),
      );
      const row = rework.find(({ activity }) => activity === work.activity) ?? { cases: 0, repeats: 0, seconds: 0 };
      expect(row).toMatchObject({ cases: casesOf(again), repeats: again.length, seconds });
    }
  });
  fc.assert(property, { seed: 2 });
});

test('an hour of waiting before four of work is drawn as those two', () => {
  const log = workLog([
    [
      { activity: 'a', start: 0, end: 0 },
      { activity: 'b', start: 3600, end: 5 * 3600 },
    ],
  ]);
  const { nodes, edges } = mapGraph(discoverDfg(log), { measure: 'time' });
  expect([edges.find(({ dashed }) => !dashed).label, nodes.find(({ label }) => label === 'b').details]).toEqual([
    '1 h',
    ['work 4 h'],
  ]);
});
