import { type EventLog, logOf } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { replayTokens } from '../../../../plugins/conformance/token-replay/replay-tokens.js';
import { fittingCases } from '../../../../plugins/logs/filters/filter-fitting.js';
import { netOf } from '../../../support/models.js';

const [log, net] = [logOf(['a', 'ab', 'abx', 'ab', 'ab']), netOf('i a p', 'p b o')];
const idsOf = (cases: EventLog) => [...cases.cases()].map(({ id }) => id).join('');

describe.each([
  ['alignments', () => alignLog(log, net)],
  ['token replay', async () => replayTokens(log, net)],
])('the replayed log of %s', (_, replay) => {
  test('finds cases, and counts equal ones together', async () => {
    const replayed = await replay();
    expect([replayed.caseCount, replayed.traceCount, replayed.log === log]).toEqual([5, 3, true]);
    expect([...replayed].map(({ diagnosis }) => diagnosis.fits)).toEqual([false, true, false, true, true]);
    expect([replayed.indexOfCase('3'), replayed.indexOfCase('none'), replayed.caseById('4')?.variant.cases]).toEqual([
      2, -1, 3,
    ]);
    expect([0, 60, 61, 100].map((share) => replayed.percentageOf(replayed.mostFrequent(share)))).toEqual([
      0, 60, 80, 100,
    ]);
  });

  test('splits its log into the cases that fit and the rest, in order', async () => {
    expect([idsOf(fittingCases(await replay())), idsOf(fittingCases(await replay(), false))]).toEqual(['245', '13']);
  });
});
