// Reading an object-centric log of a million events in three formats, and mapping it. OCEL_EVENTS sets another size.
// Each measurement takes seconds, so Sluice too is run once.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LIMITED } from '../limited.mjs';
import { writeOrders } from '../ocel-log.mjs';

const FORMATS = { jsonocel: 'JSON', xmlocel: 'XML', sqlite: 'SQLite' };
const MAP_COMPARED_ON = 10_000;

/** pm4py leaves reading to r4pm if it finds it. r4pm has rows of its own, so here it is hidden. */
const peerReading = (name, file) => `
import sys
sys.modules['r4pm'] = sys.modules['rustxes'] = None
ocel = timed(lambda: pm4py.read_ocel2_${name.toLowerCase()}(${file}))
result = [len(ocel.events), len(ocel.objects), len(ocel.relations), len(ocel.o2o)]`;

const ourMapping = (file) => `
const { ocel } = await host.run('read', { file: ${file} });
const { map } = await timed(() => host.run('oc-dfg', { ocel }));
result = map.edges.map(({ type, from, to, count, objects }) => [type, from, to, count, objects].join());`;

const peerMapping = (file, limit) => `${LIMITED}
ocel = pm4py.read_ocel2_json(${file})
found = limited(${limit}, lambda: pm4py.discover_ocdfg(ocel))
result = found and [','.join([kind, *edge, str(len(taken)), str(len(found['edges']['unique_objects'][kind][edge]))])
                    for kind, own in found['edges']['total_objects'].items() for edge, taken in own.items()]`;

/** pm4py would take minutes, so it is stopped well past the target, and the maps are compared on a small log. */
function mapping(bench, file, ours) {
  const theirs = bench.pm4py(peerMapping(file, 30 * ours.seconds));
  const small = JSON.stringify(join(bench.folder, 'small.jsonocel'));
  writeOrders(JSON.parse(small), MAP_COMPARED_ON);
  const [own, other] = [bench.sluice(ourMapping(small), {}, 1), bench.pm4py(peerMapping(small, 600))];
  bench.row('the object-centric map', {
    ours: ours.seconds,
    theirs: theirs?.seconds,
    over: theirs?.result === null,
    atLeast: 20,
    agree: other && isDeepStrictEqual(own.result.toSorted(), other.result.toSorted()),
    note: `compared on a log of ${MAP_COMPARED_ON} events`,
  });
}

function reading(bench, name, file) {
  const code = `
const { ocel } = await timed(() => host.run('read', { file: ${file} }));
result = [ocel.eventCount, ocel.objectCount, ocel.parts.eventObjects.targets.length, ocel.parts.objectObjects.targets.length];`;
  const ours = bench.sluice(code, {}, 1);
  const theirs = bench.pm4py(peerReading(name, file));
  const agree = theirs && isDeepStrictEqual(ours.result, theirs.result);
  bench.row(`read ${name}`, { ours: ours.seconds, theirs: theirs?.seconds, atLeast: 3, agree });
  bench.row(`read ${name}, peak memory`, { ours: ours.megabytes, theirs: theirs?.megabytes, unit: 'MB', atLeast: 3 });
  const rust = bench.peer(
    'r4pm',
    `
tables = timed(lambda: r4pm.df.import_ocel(${file}))
result = [len(tables[key]) for key in ('events', 'objects', 'relations', 'o2o')]`,
  );
  bench.row(`read ${name}, against r4pm`, {
    ours: ours.seconds,
    theirs: rust?.seconds,
    agree: rust && isDeepStrictEqual(ours.result, rust.result),
  });
}

export default function objects(bench) {
  const path = (extension) => JSON.stringify(join(bench.folder, `orders.${extension}`));
  writeOrders(JSON.parse(path('jsonocel')), Number(process.env.OCEL_EVENTS ?? 1_000_000));
  const writing = `for (const file of [${path('xmlocel')}, ${path('sqlite')}]) await host.run('write', { file, ocel });`;
  const mapped = bench.sluice(`${ourMapping(path('jsonocel'))}\n${writing}`, {}, 1);
  for (const [extension, name] of Object.entries(FORMATS)) reading(bench, name, path(extension));
  mapping(bench, path('jsonocel'), mapped);
}
