import { logOf } from 'sluice-pm/sdk';
import { inWords } from '../../../../plugins/insight/findings/in-words.js';
import { claims } from '../../../support/claims.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { seeds } from '../../../support/models.js';

async function findingsOf(log) {
  const host = await hostIn(folderWith());
  const { blocks } = (await host.run('log-findings', { log })).view;
  return { host, blocks, findings: blocks.filter(({ evidence }) => evidence) };
}

test('all that was planted is stated, with evidence and with an action that runs', async () => {
  const log = claims(600, 1, ({ index, channel, random }) =>
    random() < 0.05
      ? ['Apply']
      : [
          'Apply',
          ...(index < 300 ? [] : ['Screen']),
          'Check',
          ...(random() < 0.2 ? ['Check'] : []),
          ['Pay', channel === 'post' ? 20 + random() : 5],
        ],
  );
  const { host, blocks, findings } = await findingsOf(log);
  const expected = [
    /end with "Pay".*stop after "Apply"/,
    /between "Check" and "Pay"/,
    /"Check" is done again/,
    /where channel is "post".*not proof/,
    /around 2024-01-13/,
  ];
  expect(findings.map(({ text }) => text)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
  expect(blocks.at(-1).tabs.map((tab) => tab.blocks[0].anchor)).toEqual(findings.map(({ evidence }) => evidence));
  for (const { step, args } of findings.flatMap(({ actions = [] }) => actions))
    expect((await host.run(step, { log, ...args })).log.caseCount).toBeGreaterThan(50);
  expect(host.messages).toEqual([]);
});

test('a steady, clean log gets only its end, and one without times its flaw too', async () => {
  const labels = async (log) => (await findingsOf(log)).findings.map(({ evidence }) => evidence);
  expect(await labels(claims(600, 2, () => ['a', 'b', 'c']))).toEqual(['Ends']);
  expect(await labels(logOf(seeds(50).map(() => ['a', 'b'])))).toEqual(['Ends', 'Data']);
  expect(await labels(logOf([]))).toEqual([]);
});

test('no person is named unless that is asked for, whatever the attribute is called', async () => {
  const log = claims(600, 3, ({ clerk, random }) => [
    'Apply',
    'Review',
    ['Pay', (clerk === 'bob' ? 20 : 5) + random()],
  ]).edit({
    case: (draft, { events }) => draft.set('desk', events[1].resource),
  });
  const { host, blocks } = await findingsOf(log);
  expect(JSON.stringify(blocks)).not.toContain('bob');
  expect(JSON.stringify((await host.run('log-findings', { log, people: true })).view.blocks)).toContain('bob');
});

test.each([
  ["amount >= 10 and has('Pick')", 'amount is at least 10 and "Pick" is done'],
  ["x > 5 and within(17h, repeats('a') > 0)", 'x is over 5 and "a" is repeated, within the first 17 h'],
  ["has('b') and not has('a')", '"b" is done and "a" is not'],
  ["count('it''s = #0') > 1 and `net sum` < -1", `"it's = #0" is repeated and net sum is under -1`],
  ["first(org:resource, 'has(x)') = 'Ann'", 'the org:resource of the first "has(x)" is "Ann"'],
])('%s is said in words', (condition, words) => expect(inWords(condition)).toBe(words));
