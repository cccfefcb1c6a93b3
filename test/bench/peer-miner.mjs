const known = new WeakMap();

/** pm4py's IMf on bpic2012 with noise 0.2, and its tree as text. Two suites compare with it, and it is run once. */
export function minedByPm4py(bench) {
  const code = `
log = pm4py.read_xes(${bench.file('logs/bpic2012.xes.gz')})
result = str(timed(lambda: pm4py.discover_process_tree_inductive(log, noise_threshold=0.2)))`;
  if (!known.has(bench)) known.set(bench, bench.pm4py(code));
  return known.get(bench);
}
