import { alignLog } from 'sluice-pm/plugins/alignments';
import { logOf } from 'sluice-pm/sdk';
import { qualitySentence } from '../../../../plugins/conformance/alignments/quality-sentence.js';
import { dealFolds } from '../../../../plugins/conformance/quality/cross-validation.js';
import { precision, quickPrecision } from '../../../../plugins/conformance/quality/precision.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { netOf, randomTraces, seeds, TEXTBOOK_NET } from '../../../support/models.js';

test('folds differ in size by one case at most, and another seed deals others', () => {
  const dealt = [...dealFolds(11, 3, 0)];
  expect([0, 1, 2].map((fold) => dealt.filter((each) => each === fold).length)).toEqual([4, 4, 3]);
  expect([...dealFolds(11, 3, 1)]).not.toEqual(dealt);
});

test('a case is measured on a model that did not learn from it', async () => {
  const host = await hostIn(folderWith());
  const log = logOf(['ab', 'ab', 'ab', 'ac']);
  const { validation } = await host.run('cross-validate', { log, miner: 'follows-miner noise=0', folds: 4 });
  // Left out, "ac" costs 2 of at most 4 on the model "ab". The fitnesses are 1, 1, 1 and 0.5.
  expect(validation.summary).toMatchObject({ fitness: 0.875, fitnessStdev: 0.25, soundFolds: 4 });
  await expect(host.run('cross-validate', { log, folds: 5 })).rejects.toThrow('5 folds need at least 5 cases');
});

test('evaluate gives size and soundness', async () => {
  const host = await hostIn(folderWith());
  const evaluate = async (...rules: string[]) =>
    (await host.run('evaluate', { log: logOf(['a']), net: netOf(...rules) })).evaluation;
  expect(await evaluate('i a o')).toMatchObject({ size: 3, sound: true });
  expect(await evaluate('i a o', 'i b p', 'p,i c o')).toMatchObject({ size: 6, sound: false });
});

test.each([
  ['gets stuck', ['i a p', 'i b q', 'p,q c o'], 7],
  ['only piles up tokens', ['i a p', 'p b p,q', 'p,q,i c o'], 7],
])('evaluate measures what it can of a net that %s, and says why not the rest', async (_, rules, size) => {
  const host = await hostIn(folderWith());
  const { evaluation } = await host.run('evaluate', { log: logOf(['abc']), net: netOf(...rules) });
  expect(evaluation).toMatchObject({ fitness: null, precision: null, fScore: null, generalization: null, size });
  expect(evaluation).toMatchObject({ sound: false, reason: expect.stringContaining('final marking') });
  expect(JSON.stringify(host.messages)).toContain('no case can be aligned');
});

test('a fold whose net cannot end has no fitness, and the other folds keep theirs', async () => {
  const host = await hostIn(folderWith());
  // With "ab" beside "abc", the alpha miner's net puts two tokens in its sink. Left out, "ab" costs 1 of at most 5.
  const log = logOf(['abc', 'abc', 'abc', 'ab']);
  const { validation } = await host.run('cross-validate', { log, miner: 'alpha-miner', folds: 4 });
  const alone = dealFolds(4, 4, 0)[3];
  expect(validation.folds.map(({ fitness }) => fitness)).toEqual(
    [0, 1, 2, 3].map((fold) => (fold === alone ? 0.8 : null)),
  );
  expect(validation.summary).toMatchObject({ fitness: null, size: 7, soundFolds: 1 });
  expect(host.messages).toHaveLength(3);
});

test("the report's precision is exact on a small log", async () => {
  for (const seed of seeds(20)) {
    const alignments = await alignLog(logOf(randomTraces(seed)), TEXTBOOK_NET);
    expect(quickPrecision(alignments)).toEqual({ value: precision(alignments) });
  }
});

test('a model that allows nearly anything is not praised for its fitness', () => {
  const summary = { cases: 10, fitting: 9, unfinished: 0, cost: 1, fitness: 0.994 };
  expect(qualitySentence(summary, 0.11)).toMatch(/^This model allows far more than the log shows.*99.4%.*11%/);
});

test('an activity that one fold lacks is no cause for a warning', async () => {
  const host = await hostIn(folderWith());
  await host.run('cross-validate', { log: logOf(['ab', 'ac']), miner: 'inductive-miner', folds: 2 });
  expect(host.messages).toEqual([]);
});
