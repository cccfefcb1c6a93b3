import { logOf, unmonitored } from 'sluice-pm/sdk';
import { findDrift } from '../../../../plugins/insight/drift/drift.js';
import { changeFinding } from '../../../../plugins/insight/findings/change.js';
import { inWords } from '../../../../plugins/insight/findings/in-words.js';
import { claims } from '../../../support/claims.js';
import { folderWith, hostIn, sluice, xesOf } from '../../../support/command.js';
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

describe('a sentence says what its figures are of', () => {
  const textOf = async (log, label) =>
    (await findingsOf(log)).findings.find(({ evidence }) => evidence === label)?.text;

  test('the shares of a change reach only to the changes on either side', async () => {
    const log = claims(1200, 4, ({ index }) => [
      'Apply',
      ...(index >= 240 && index % 3 === 0 ? ['Ask'] : []),
      'Check',
      ...(index >= 480 ? ['Screen'] : []),
      'Pay',
      ...(index >= 960 && index % 2 === 0 ? ['File'] : []),
    ]);
    expect(await textOf(log, 'Change')).toMatch(
      /^The process changed around 2024-01-21: .* to the next change, around 2024-02-(09|10), .* between 2024-01-1[01] and then\./,
    );
  });

  test('a few long repeats are not told as the usual one', async () => {
    const log = claims(400, 5, ({ index }) => [
      'Apply',
      'Check',
      ...(index % 10 === 0 ? ['Mend', ['Check', index % 100 === 0 ? 231 : 1]] : []),
      'Pay',
    ]);
    expect(await textOf(log, 'Rework')).toMatch('take 1 d on average (half take up to 1 h)');
  });

  test('a wait that a case has several times is counted', async () => {
    const log = claims(100, 6, ({ random }) => [
      'Apply',
      'Call',
      ...seeds(3).map(() => ['Call', 40 * random()]),
      'Pay',
    ]);
    expect(await textOf(log, 'Waits')).toMatch('300 times in 100 cases');
  });

  test('a repeat is no cause of slowness if the cases that do the activity once are nearly as slow', async () => {
    const calls = (extra) =>
      claims(3000, 7, ({ random }) => {
        if (random() < 0.55) return ['Apply', 'Refuse'];
        const isRepeated = random() < extra.share;
        return [
          'Apply',
          'Call',
          ...(isRepeated ? ['Call'] : []),
          ['Pay', 100 + 100 * random() + (isRepeated ? extra.hours : 0)],
        ];
      });
    expect((await textOf(calls({ share: 0.85, hours: 40 }), 'Causes')) ?? '').not.toMatch('repeated');
    expect(await textOf(calls({ share: 0.3, hours: 100 }), 'Causes')).toMatch('"Call" is repeated');
  });
});

test.each([
  [
    true,
    /is 5 d on average, against 20 d before\. But other waits moved the other way: in all, these cases wait 2\d.* d, against 2\d/,
  ],
  [false, /is 5 d on average, against 20 d before\.$/],
])('a wait that fell says whether others made up for it: %s', async (isMadeUp, sentence) => {
  const at = (days) => new Date(Date.UTC(2020, 0, 1) + days * 86_400_000);
  // The first wait is spread over many paths, so that none of them shows a change by itself.
  const log = logOf(
    Array.from({ length: 600 }, (_, day) => {
      const [first, last] = day < 300 ? [2, 20] : [isMadeUp ? 17 : 2, 5];
      const events = [
        [`open ${day % 20}`, day],
        ['solve', day + first],
        ['close', day + first + last],
      ];
      return events.map(([name, days]) => ({ 'concept:name': name, 'time:timestamp': at(days) }));
    }),
  );
  expect(changeFinding(findDrift(log, { period: 'month' }, { ...unmonitored, warn() {} })).text).toMatch(sentence);
});

test('a report leaves out the log that went into mark-open, and keeps one that went into a filter', async () => {
  const folder = folderWith({ 'log.xes': xesOf(['ab', 'ab', 'a']) });
  const sections = async (step) =>
    (await sluice(['run', `read log.xes | ${step} | write - format=html`], folder)).stdout.match(/<h2>Event log/g)
      .length;
  expect([await sections('mark-open ends=b'), await sections('filter-cases ends=b')]).toEqual([1, 2]);
});
