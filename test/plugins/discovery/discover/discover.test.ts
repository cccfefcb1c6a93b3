import { checkSoundness } from 'sluice-pm/plugins/verification';
import { logOf, parseTree } from 'sluice-pm/sdk';
import { folderWith, hostIn } from '../../../support/command.js';
import { diceOf, randomTraces, seeds, wordsOfNet, wordsOfTree } from '../../../support/models.js';

const times = (count: number, trace: string) => Array<string>(count).fill(trace);
const discover = async (traces: (string | string[])[], params = {}) =>
  (await hostIn(folderWith())).run('discover', { log: logOf(traces), ...params });

test('on any log the net is sound, small, and the same each time', async () => {
  const host = await hostIn(folderWith());
  for (const seed of seeds(12)) {
    const log = logOf(randomTraces(seed, { count: 80 }));
    const { net } = await host.run('discover', { log });
    expect(checkSoundness(net).status).toBe('holds');
    expect(net.transitions.length).toBeLessThanOrEqual(Math.max(1, 5 * log.activities.length));
    expect(JSON.stringify((await host.run('discover', { log })).net)).toBe(JSON.stringify(net));
  }
});

test.each([[[]], [['']]])('the log %j gives the model that does nothing', async (traces) => {
  expect(wordsOfNet((await discover(traces)).net, 3)).toEqual(['']);
});

test('a late choice that depends on an early one is found, and a stray case is left out', async () => {
  const { net } = await discover([...times(100, 'axyc'), ...times(100, 'bxyd'), 'ayxd']);
  expect(wordsOfNet(net, 6)).toEqual(['axyc', 'bxyd']);
});

test('concurrency is found from a log that shows few of its orders', async () => {
  const tree = parseTree("+( ->( 'a', 'b', 'c' ), ->( 'd', 'e', 'f' ), ->( 'g', 'h' ) )");
  const [words, dice] = [wordsOfTree(tree, 8), diceOf(1)];
  const { net } = await discover(Array.from({ length: 200 }, () => words[dice(words.length)]));
  expect(wordsOfNet(net, 8)).toEqual(words);
});

test('minFitness=1 makes every case fit', async () => {
  const traces = [...times(200, 'abc'), 'acb', 'cab'];
  expect(wordsOfNet((await discover(traces)).net, 3)).toEqual(['abc']);
  expect(wordsOfNet((await discover(traces, { minFitness: 1 })).net, 3)).toEqual(expect.arrayContaining(traces));
});

test('another miner takes part, and is turned down where its net is not sound', async () => {
  const { candidates } = await discover([...times(30, 'abbc'), ...times(30, 'ac')], { miners: ['alpha-miner'] });
  expect(candidates.rows.find(({ miner }) => miner === 'alpha-miner')).toMatchObject({ remark: 'not sound' });
  expect(candidates.rows.filter(({ chosen }) => chosen)).toHaveLength(1);
});

test('a column of ids as the activity is refused, with a question', async () => {
  const traces = Array.from({ length: 6000 }, (_, id) => [`id ${id}`]);
  await expect(discover(traces)).rejects.toThrow(/6,000 activities.*Is the activity column right/);
});
