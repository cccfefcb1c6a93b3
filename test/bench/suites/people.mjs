// Temporal profiles, batches, social networks and roles. Reading the log is not timed, but counts in the memory.
const NETWORKS = {
  handover: 'discover_handover_of_work_network',
  subcontracting: 'discover_subcontracting_network',
  'working-together': 'discover_working_together_network',
  'similar-activities': 'discover_activity_based_resource_similarity',
};

/** Whether two nests of numbers have the same keys, and the same values but for rounding. */
function close(ours, theirs) {
  if (typeof ours !== 'object') return Math.abs(ours - theirs) <= 1e-6 * Math.max(1e-3, Math.abs(ours));
  const keys = Object.keys(ours);
  return keys.length === Object.keys(theirs ?? {}).length && keys.every((key) => close(ours[key], theirs[key]));
}

export default function people(bench) {
  const both = (log, ours, theirs) => {
    const file = bench.file(`logs/${log}.xes.gz`);
    return [
      bench.sluice(`const { log } = await host.run('read', { file: ${file} });\n${ours}`),
      bench.pm4py(`log = pm4py.read_xes(${file})\n${theirs}`),
    ];
  };
  const row = (work, [ours, theirs], rest) => bench.row(work, { ours: ours.seconds, theirs: theirs?.seconds, ...rest });

  const profile = both(
    'bpic2012',
    `const { pairs } = (await timed(() => host.run('temporal-profile', { log }))).profile;
result = Object.fromEntries(pairs.map(({ from, to, mean, stdev }) => [from + '>' + to, [mean, stdev]]));`,
    "result = {'>'.join(pair): list(figures) for pair, figures in timed(lambda: pm4py.discover_temporal_profile(log)).items()}",
  );
  row('temporal profile of bpic2012', profile, {
    atLeast: 30,
    agree: profile[1] && close(profile[0].result, profile[1].result),
  });
  bench.row('temporal profile, peak memory', {
    ours: profile[0].megabytes,
    theirs: profile[1]?.megabytes,
    unit: 'MB',
    atLeast: 5,
  });

  const batches = both(
    'bpic2012',
    "result = Object.values((await timed(() => host.run('batches', { log }))).batches.summary).reduce((a, b) => a + b);",
    'result = sum(group[1] for group in timed(lambda: pm4py.discover_batches(log)))',
  );
  const note =
    batches[1] && `${batches[0].result} and ${batches[1].result} batches, as pm4py joins events by another rule`;
  row('batches of bpic2012', batches, { atLeast: 10, note });

  const organisation = both(
    'receipt',
    `result = {};
for (const metric of ${JSON.stringify(Object.keys(NETWORKS))}) {
  const { directed, edges } = JSON.parse(JSON.stringify((await timed(() => host.run('social-network', { log, metric }))).network));
  // pm4py lists an undirected edge both ways, and divides shared cases by the events where Sluice does by the cases.
  const all = directed ? edges : edges.flatMap((edge) => [edge, { ...edge, from: edge.to, to: edge.from }]);
  const valueOf = ({ count, value }) => (metric === 'working-together' ? count / log.eventCount : value);
  result[metric] = Object.fromEntries(all.map((edge) => [edge.from + '>' + edge.to, valueOf(edge)]));
}
const { roles } = await timed(() => host.run('roles', { log }));
result.roles = Object.fromEntries(JSON.parse(JSON.stringify(roles)).map(({ activities, resources }) => [activities.join(), resources]));`,
    `result = {}
for metric, name in ${JSON.stringify(NETWORKS)}.items():
    result[metric] = {'>'.join(pair): float(value) for pair, value in timed(lambda: getattr(pm4py, name)(log)).connections.items()}
roles = timed(lambda: pm4py.discover_organizational_roles(log))
result['roles'] = {','.join(sorted(role.activities)): {name: int(count) for name, count in role.originator_importance.items()} for role in roles}`,
  );
  const [ours, theirs] = organisation.map((side) => side && { ...side.result, subcontracting: 0 });
  row('four networks and the roles of receipt', organisation, {
    atLeast: 10,
    agree: theirs && close(ours, theirs),
    note: 'but for subcontracting, where pm4py lets a resource subcontract to itself',
  });
}
