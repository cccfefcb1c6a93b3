import { logOf, treeToNet } from 'sluice-pm/sdk';
import { alignLog, alignOrDelegate, type Delegate } from '../../../../plugins/conformance/alignments/align-log.js';
import { randomTraces, randomTree, seeds } from '../../../support/models.js';

test.each(['prefix', 'search'] as const)('parts aligned apart by the %s method give the same moves', async (method) => {
  for (const seed of seeds(20)) {
    const [log, net] = [logOf(randomTraces(seed, { count: 60 }).concat('a', 'b', 'c')), treeToNet(randomTree(seed))];
    let calls = 0;
    const delegate: Delegate = {
      jobs: 2,
      pays: (_, done) => done > 0,
      align(parts, chosen) {
        calls++;
        return Promise.all(parts.map((part) => alignLog(part, net, { method: chosen })));
      },
    };
    expect((await alignOrDelegate(log, net, { method }, delegate)).toJSON()).toEqual(
      (await alignLog(log, net, { method })).toJSON(),
    );
    expect(calls).toBe(1);
  }
});
