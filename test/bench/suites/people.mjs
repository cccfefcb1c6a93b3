// Temporal profiles, batches, social networks and roles. Reading the log is not timed, but counts in the memory.
const NETWORKS = {
  handover: 'discover_handover_of_work_network',
  subcontracting: 'discover_subcontracting_network',
  'working-together': 'discover_working_together_network',
  'similar-activities': 'discover_activity_based_resource_similarity',
};

export default function people(bench) {
  const both = (log, ours, theirs) => {
    const file = bench.file(`logs/${log}.xes.gz`);
    return [
      bench.sluice(`const { log } = await host.run('read', { file: ${file} });\n${ours}`),
      bench.pm4py(`log = pm4py.read_xes(${file})\n${theirs}`),
    ];
  };
  // pm4py departs from several definitions, so differing counts are shown, not failed.
  const row = (work, [ours, theirs], atLeast, what) =>
    bench.row(work, {
      ours: ours.seconds,
      theirs: theirs?.seconds,
      atLeast,
      note: theirs && `${ours.result} and ${theirs.result} ${what}`,
    });

  const profile = both(
    'bpic2012',
    "result = (await timed(() => host.run('temporal-profile', { log }))).profile.pairs.length;",
    'result = len(timed(lambda: pm4py.discover_temporal_profile(log)))',
  );
  row('temporal profile of bpic2012', profile, 30, 'pairs');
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
  row('batches of bpic2012', batches, 10, 'batches');

  const organisation = both(
    'receipt',
    // Both sides load their code before the clock starts, which here takes longer than the work.
    `const none = log.selectCases([]);
await host.run('social-network', { log: none, metric: 'handover' });
await host.run('roles', { log: none });
for (const metric of ${JSON.stringify(Object.keys(NETWORKS))}) await timed(() => host.run('social-network', { log, metric }));
result = (await timed(() => host.run('roles', { log }))).roles.length;`,
    `${Object.values(NETWORKS)
      .map((name) => `timed(lambda: pm4py.${name}(log))`)
      .join('\n')}
result = len(timed(lambda: pm4py.discover_organizational_roles(log)))`,
  );
  row('four networks and the roles of receipt', organisation, 10, 'roles, code loaded beforehand');
}
