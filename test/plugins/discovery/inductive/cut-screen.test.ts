import { logOf } from 'sluice-pm/sdk';
import { findCut } from '../../../../plugins/discovery/inductive/cuts.js';
import { followsGraph, graphsWithoutOne } from '../../../../plugins/discovery/inductive/follows-graph.js';
import { sublogOf } from '../../../../plugins/discovery/inductive/sublog.js';
import { diceOf, seeds } from '../../../support/models.js';

function sublog(traces: string[]) {
  const log = logOf(traces);
  return sublogOf(log.variants(), log.activities);
}

test('an activity is screened out only if the log without it has no cut', () => {
  let screened = 0;
  for (const seed of seeds(300)) {
    const dice = diceOf(seed);
    // Walks in short steps around a ring of 16 letters give sparse graphs, on which the screen has something to do.
    const walk = () => {
      let trace = '';
      for (let at = dice(3), left = 8 + dice(20); left > 0; left--, at += 1 + dice(2))
        trace += 'abcdefghijklmnop'[at % 16];
      return trace;
    };
    const traces = Array.from({ length: 2 + dice(5) }, () => walk());
    const log = sublog(traces);
    const kept = new Map(graphsWithoutOne(log, followsGraph(log)));
    for (const name of log.names.filter((_, activity) => !kept.has(activity))) {
      screened++;
      expect(findCut(followsGraph(sublog(traces.map((trace) => trace.replaceAll(name, '')))))).toBeUndefined();
    }
  }
  expect(screened).toBeGreaterThan(200);
});
