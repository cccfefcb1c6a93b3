import fc from 'fast-check';
import { EventFacts } from 'sluice-pm/plugins/temporal';
import { readXml } from 'sluice-pm/plugins/xml';
import { timeZone, unmonitored } from 'sluice-pm/sdk';
import { writeGraphml } from '../../../plugins/people/graphml.js';
import { diagnoseGroups } from '../../../plugins/people/groups.js';
import { socialNetwork } from '../../../plugins/people/network.js';
import { networkGraph } from '../../../plugins/people/network-display.js';
import { Profiler } from '../../../plugins/people/profiles.js';
import { ChartResources, ProfileResources } from '../../../plugins/people/profiles.plugin.js';
import { discoverRoles } from '../../../plugins/people/roles.js';
import { periodsOf } from '../../../sdk/log/periods.js';
import { memoryFile } from '../../support/input-file.js';
import { anyWork, recorder, roughly, workLog, written } from '../../support/logs.js';

const factsOf = (cases) => new EventFacts(workLog(cases), {}, () => {});
const network = (cases, metric) => socialNetwork(factsOf(cases), metric, unmonitored);
/** Events from text such as `ax by`: an activity, and its resource. */
const done = (...cases) => cases.map((text) => text.split(' ').map(([activity, resource]) => ({ activity, resource })));
const sum = (values) => values.reduce((a, b) => a + b, 0);

test.each([
  ['handover', ['xy 2 0.4', 'yx 1 0.2', 'xx 1 0.2', 'zx 1 0.2']],
  ['subcontracting', ['xy 1 0.5']],
  ['working-together', ['xy 2 1', 'xz 1 0.5', 'yz 1 0.5']],
])('%s passes over events without a resource', (metric, expected) => {
  const { edges } = network(done('ax ay b ax ax', 'az ax ay'), metric);
  expect(edges.map(({ from, to, count, value }) => `${from}${to} ${count} ${value}`).sort()).toEqual(expected.sort());
});

test('similar activities is the correlation of the counts, and undefined for one who does all equally', () => {
  const { edges } = network(done('ax ax ax bx bx cx', 'ay ay cy', 'az bz cz'), 'similar-activities');
  expect(edges).toEqual(
    roughly([
      { from: 'x', to: 'y', count: 2, value: 0.5 },
      { from: 'x', to: 'z', count: 3, value: null },
      { from: 'y', to: 'z', count: 2, value: null },
    ]),
  );
});

test('an undirected edge has its names in code-point order, and GraphML keeps them as text', async () => {
  const found = network([['😀', '\uFF21<"&'].map((resource) => ({ activity: 'a', resource }))], 'working-together');
  expect(found.edges).toMatchObject([{ from: '\uFF21<"&', to: '😀' }]);
  const graph = (await readXml(memoryFile(written((file) => writeGraphml(found, file))))).first('graph');
  expect(graph.all('node').map((node) => node.first('data').text)).toEqual(['😀', '\uFF21<"&']);
  expect([graph.attributes.edgedefault, graph.first('edge').attributes]).toEqual([
    'undirected',
    { source: 'n1', target: 'n0' },
  ]);
});

test('the drawing of hundreds of resources stays small, and leaves none of its nodes alone', () => {
  const cases = Array.from({ length: 900 }, (_, at) =>
    [at % 300, (at * 7 + 1) % 41].map((code) => ({ activity: 'a', resource: `r${code}` })),
  );
  const { nodes, edges } = networkGraph(network(cases, 'handover'));
  expect([nodes.length, edges.length]).toEqual([60, 120]);
  expect(new Set(edges.flatMap(({ from, to }) => [from, to])).size).toBe(60);
});

test('roles are those of comparing every two roles anew after each merge', () => {
  const weights = fc.array(fc.array(fc.integer({ min: 1, max: 23 }), { minLength: 3, maxLength: 3 }), {
    minLength: 1,
    maxLength: 7,
  });
  const property = fc.property(weights, (rows) => {
    let roles = rows.map((counts, at) => ({ activities: [`a${at}`], counts }));
    const similarity = ([a, b]) => {
      const shares = a.counts.map((count, at) => [count / sum(a.counts), b.counts[at] / sum(b.counts)]);
      return sum(shares.map((pair) => Math.min(...pair))) / sum(shares.map((pair) => Math.max(...pair)));
    };
    for (;;) {
      const [best, second] = roles
        .flatMap((a, at) => roles.slice(at + 1).map((b) => [a, b]))
        .sort((a, b) => similarity(b) - similarity(a));
      if (!best || similarity(best) <= 0.6543) break;
      fc.pre(!second || similarity(best) - similarity(second) > 1e-9);
      const [a, b] = best;
      roles = [
        ...roles.filter((role) => !best.includes(role)),
        {
          activities: [...a.activities, ...b.activities].sort(),
          counts: a.counts.map((count, at) => count + b.counts[at]),
        },
      ];
    }
    const events = rows.flatMap((counts, at) =>
      counts.flatMap((count, who) => Array(count).fill({ activity: `a${at}`, resource: 'xyz'[who] })),
    );
    const found = discoverRoles(factsOf([events]), 0.6543, unmonitored).rows.map(
      ({ activities, resources: { x, y, z } }) => `${activities} ${[x, y, z]}`,
    );
    expect(found.sort()).toEqual(roles.map(({ activities, counts }) => `${activities} ${counts}`).sort());
  });
  fc.assert(property, { seed: 9 });
});

test('groups are diagnosed by an attribute, or by roles', () => {
  const [events] = done('ax ax ay bx bz b');
  const facts = factsOf([events.map((event) => ({ ...event, team: event.resource === 'z' ? 'B' : 'A' }))]);
  expect(diagnoseGroups(facts, 'team').rows).toEqual([
    { group: 'A', activity: 'a', focus: 0.75, stake: 1, coverage: 1, contribution: { x: 2, y: 1 } },
    { group: 'A', activity: 'b', focus: 0.25, stake: 0.5, coverage: 0.5, contribution: { x: 1 } },
    { group: 'B', activity: 'b', focus: 1, stake: 0.5, coverage: 1, contribution: { z: 1 } },
  ]);
  expect(
    diagnoseGroups(facts, discoverRoles(facts, 0.65, unmonitored)).rows.map(({ group, activity, stake }) => [
      group,
      activity,
      stake,
    ]),
  ).toEqual([
    ['a', 'a', 1],
    ['a', 'b', 0.5],
    ['b', 'a', 2 / 3],
    ['b', 'b', 1],
  ]);
});

function profileByDefinition(cases, resource, from, to) {
  const [within, ratio] = [(time) => time >= from && time < to, (a, b) => (b ? a / b : null)];
  const has = (events, name) => events.some((event) => event.resource === name);
  const own = cases.flat().filter((event) => event.resource === resource);
  const ended = own.filter(({ end }) => within(end));
  const chosen = ended.filter(({ activity }) => activity === cases[0][0].activity);
  const last = (events) => Math.max(...events.map(({ end }) => end));
  const completed = cases.filter((events) => within(last(events)));
  const involved = completed.filter((events) => has(events, resource));
  const running = Array.from(
    { length: to - from },
    (_, at) => own.filter(({ start, end }) => start <= from + at && from + at < end).length,
  );
  const teams = cases.map((events) =>
    events.filter((event) => event.resource && within(event.end)).map((event) => event.resource),
  );
  return {
    resource,
    distinctActivities: new Set(ended.map(({ activity }) => activity)).size,
    activityFrequency: ratio(chosen.length, ended.length),
    activityCompletions: ended.length,
    caseCompletions: involved.length,
    fractionCaseCompletions: ratio(involved.length, completed.length),
    averageWorkload: sum(running) / running.length,
    multitasking: ratio(running.filter((count) => count > 1).length, running.filter(Boolean).length),
    averageActivityDuration: ratio(sum(chosen.map(({ start, end }) => end - start)), chosen.length),
    averageCaseDuration: ratio(
      sum(involved.map((events) => last(events) - Math.min(...events.map(({ start }) => start)))),
      involved.length,
    ),
    interaction: involved.filter((events) => has(events, cases.flat().find((event) => event.resource).resource)).length,
    socialPosition: ratio(
      new Set(
        teams
          .filter((team) => team.includes(resource))
          .flat()
          .filter((name) => name !== resource),
      ).size,
      new Set(teams.flat()).size,
    ),
  };
}

test('the eleven measures follow their definitions in each of a row of windows', () => {
  const edges = [2, 5, 6, 13];
  const property = fc.property(anyWork, (cases) => {
    const profiler = new Profiler(factsOf(cases), {
      activity: cases[0][0].activity,
      other: cases.flat().find(({ resource }) => resource).resource,
    });
    const expected = edges
      .slice(1)
      .map((to, at) => profiler.resources.names.map((name) => profileByDefinition(cases, name, edges[at], to)));
    expect(
      profiler.profiles(
        edges.map((edge) => edge * 1000),
        false,
        unmonitored,
      ),
    ).toEqual(roughly(expected));
  });
  fc.assert(property, { seed: 10, numRuns: 200 });
});

const DAYS = workLog([[0.5, 1.5, 1.75, 3].map((day) => ({ activity: 'a', resource: 'Ann', end: day * 86_400 }))]);

test('the whole log includes its last event, and an unknown name gets a suggestion', () => {
  const profile = (args) => new ProfileResources().run({ log: DAYS, ...args }, recorder()).profiles.rows[0];
  expect(profile({})).toMatchObject({
    activityCompletions: 4,
    caseCompletions: 1,
    multitasking: null,
    interaction: null,
  });
  expect(profile({ to: '1970-01-04' })).toMatchObject({ activityCompletions: 3, fractionCaseCompletions: null });
  expect(profile({ from: '1999' })).toMatchObject({ activityCompletions: 0, averageWorkload: null });
  expect(() => profile({ resource: 'Anne' })).toThrow(/no resource "Anne". Did you mean "Ann"/);
});

test('periods follow the calendar of the zone', () => {
  const { rows } = new ChartResources().run({ log: DAYS, period: 'day' }, recorder()).timeline;
  expect(rows.map(({ period, activityCompletions }) => `${period} ${activityCompletions}`)).toEqual([
    '1970-01-01 1',
    '1970-01-02 2',
    '1970-01-03 0',
    '1970-01-04 1',
  ]);
  const sunday = Date.parse('2024-03-31T12:00Z');
  const [week] = periodsOf(sunday, sunday, 'week', timeZone('Europe/Berlin'));
  expect([week.label, (week.end - week.start) / 3_600_000]).toEqual(['2024-03-25', 167]);
  expect(periodsOf(sunday, sunday, 'month', timeZone('Pacific/Auckland')).map(({ label }) => label)).toEqual([
    '2024-04-01',
  ]);
});
