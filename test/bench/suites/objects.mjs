// Reading an object-centric log of a million events in three formats, and mapping it. OCEL_EVENTS sets another size.
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { writeOrders } from '../ocel-log.mjs';

const FORMATS = { jsonocel: 'JSON', xmlocel: 'XML', sqlite: 'SQLite' };

export default function objects(bench) {
  const path = (extension) => JSON.stringify(join(bench.folder, `orders.${extension}`));
  writeOrders(JSON.parse(path('jsonocel')), Number(process.env.OCEL_EVENTS ?? 1_000_000));
  const readJson = `const { ocel } = await host.run('read', { file: ${path('jsonocel')} });`;
  bench.sluice(
    `${readJson}\nfor (const file of [${path('xmlocel')}, ${path('sqlite')}]) await host.run('write', { file, ocel });`,
    {},
    1,
  );

  for (const [extension, name] of Object.entries(FORMATS)) {
    const ours = bench.sluice(`
const { ocel } = await timed(() => host.run('read', { file: ${path(extension)} }));
result = [ocel.eventCount, ocel.objectCount, ocel.parts.eventObjects.targets.length, ocel.parts.objectObjects.targets.length];`);
    const theirs = bench.pm4py(`
ocel = timed(lambda: pm4py.read_ocel2_${name.toLowerCase()}(${path(extension)}))
result = [len(ocel.events), len(ocel.objects), len(ocel.relations), len(ocel.o2o)]`);
    const agree = theirs && isDeepStrictEqual(ours.result, theirs.result);
    bench.row(`read ${name}`, { ours: ours.seconds, theirs: theirs?.seconds, atLeast: 3, agree });
    bench.row(`read ${name}, peak memory`, { ours: ours.megabytes, theirs: theirs?.megabytes, unit: 'MB', atLeast: 3 });
    const rust = bench.peer(
      'r4pm',
      `
tables = timed(lambda: r4pm.df.import_ocel(${path(extension)}))
result = [len(tables[key]) for key in ('events', 'objects', 'relations', 'o2o')]`,
    );
    bench.row(`read ${name}, against r4pm`, {
      ours: ours.seconds,
      theirs: rust?.seconds,
      agree: rust && isDeepStrictEqual(ours.result, rust.result),
    });
  }

  const ours = bench.sluice(`${readJson}
const { map } = await timed(() => host.run('oc-dfg', { ocel }));
result = map.edges.map(({ type, from, to, count, objects }) => [type, from, to, count, objects].join());`);
  const theirs = bench.pm4py(`
ocel = pm4py.read_ocel2_json(${path('jsonocel')})
edges = timed(lambda: pm4py.discover_ocdfg(ocel))['edges']
result = [','.join([kind, *edge, str(len(taken)), str(len(edges['unique_objects'][kind][edge]))])
          for kind, own in edges['total_objects'].items() for edge, taken in own.items()]`);
  const agree = theirs && isDeepStrictEqual(ours.result.toSorted(), theirs.result.toSorted());
  bench.row('the object-centric map', { ours: ours.seconds, theirs: theirs?.seconds, atLeast: 20, agree });
}
