import { logOf } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { annotatedLog } from '../../../../plugins/conformance/annotation/annotate-log.js';
import { replayTokens } from '../../../../plugins/conformance/token-replay/replay-tokens.js';
import { folderWith, hostIn, xesOf } from '../../../support/command.js';
import { netOf } from '../../../support/models.js';

test.each([
  ['alignments', alignLog],
  ['token replay', replayTokens],
])('the findings of %s go back into the log as attributes, with one type for each key', async (_, replay) => {
  const replayed = await replay(logOf(['a', 'ab', 'abx', 'ab', 'ab']), netOf('i a p', 'p b o'));
  const { caseAttributes } = annotatedLog(replayed, 'x_');
  expect([caseAttributes.value(0, 'x_fits'), caseAttributes.attribute(1, 'x_fitness')]).toEqual([
    false,
    { key: 'x_fitness', type: 'float', value: 1 },
  ]);
});

test('each event is marked with its move, and with what was skipped before it', async () => {
  const host = await hostIn(folderWith({ 'log.xes': xesOf(['abbc', 'ac']) }));
  const { log } = await host.chain(
    `read log.xes | parse-tree text="->( 'a', 'b', 'c', 'd' )" | align | annotate-log moves=true`,
  );
  const marks = (index, key) => log.caseAt(index).events.map((event) => event.get(`conformance_${key}`));
  expect(marks(0, 'move').toSorted()).toEqual(['log', 'sync', 'sync', 'sync']);
  expect([marks(1, 'skipped'), log.caseAt(1).get('conformance_skippedAtEnd')]).toEqual([[undefined, 'b'], 'd']);
});
