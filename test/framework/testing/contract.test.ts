import { Analyser, Table } from 'sluice-pm/sdk';
import { checkContract, checkExamples } from 'sluice-pm/testing';

class Secret {
  static typeId = 'Secret';
  #value = 1;
  toJSON() {
    return this.#value;
  }
}

function check(run, options = {}, type = Table) {
  const plugin = class {
    run = run;
  };
  Analyser({ id: 'suspect', summary: 'x', inputs: { table: Table }, outputs: { result: type } })(plugin);
  return checkContract('suspect', {
    plugins: [plugin],
    objects: { table: new Table([{ n: 2 }, { n: 1 }]) },
    ...options,
  });
}

const resultOf = (value) => ({ result: new Table([{ value }]) });
const seen = [];
const tickets = ['one'];

test('a sound plugin passes, and its outputs are handed on', async () => {
  const { outputs, checked } = await check(({ table }, context) =>
    resultOf([table.length, context.random(), context.checkpoint()]),
  );
  expect([outputs.result.rows[0].value[0], checked]).toEqual([2, ['suspect']]);
});

test.each([
  ['a wrong type', () => ({ result: 1 }), /must be a Table/],
  ['chance', () => resultOf(Math.random()), /another result the second time/],
  [
    'a changed input',
    ({ table }) => resultOf(table.rows.sort((a, b) => a.n - b.n).length),
    /changes its input "table"/,
  ],
  ['a step that works only once', () => resultOf(tickets.pop().length), /fails when it is run again: .*length/],
  ['a function in a result', () => resultOf(() => {}), /does not survive its codec.*function/],
  ['reliance on identity', ({ table }) => resultOf(seen.push(table) > 0 && table === seen[0]), /copy of its inputs/],
  [
    'a swallowed cancellation',
    async (_, context) => resultOf(await (async () => context.checkpoint())().catch(() => {})),
    /goes on when it is cancelled/,
  ],
])('the kit finds %s', async (_, run, message) => {
  await expect(check(run)).rejects.toThrow(message);
});

test('the kit finds private fields without a codec, and a step with no checkpoint', async () => {
  await expect(check(() => ({ result: new Secret() }), {}, Secret)).rejects.toThrow(/does not survive its codec/);
  await expect(check(() => resultOf(1), { patience: 0 })).rejects.toThrow(/cannot be cancelled/);
});

test('a plugin that no example runs does not pass', async () => {
  await expect(checkExamples('graphviz')).rejects.toThrow(/No example runs/);
});
