import { claims } from '../../../support/claims.js';
import { folderWith, hostIn } from '../../../support/command.js';
import { seeds } from '../../../support/models.js';

async function explain(log, target, more = {}) {
  const host = await hostIn(folderWith());
  const { rows } = (await host.run('explain', { log, target, ...more })).causes;
  return { rows, host, conditions: rows.map(({ condition }) => condition) };
}
const decided = (isRefused) => (isRefused ? ['Refuse', 'Send letter'] : ['Grant', 'Pay']);

test('a threshold is found, its condition selects its cases, and neither ending is a cause', async () => {
  const log = claims(1500, 1, ({ amount, random }) => [
    'Apply',
    'Review',
    ...decided(random() < (amount >= 700 ? 0.8 : 0.1)),
  ]);
  const { rows, host } = await explain(log, 'has:Refuse');
  expect(rows).toEqual([
    expect.objectContaining({ attribute: 'amount', condition: expect.stringMatching(/^amount >=? 700$/) }),
  ]);
  const chosen = [...(await host.run('filter-cases', { log, where: rows[0].condition })).log.cases()];
  const refused = chosen.filter(({ activities }) => activities.includes('Refuse'));
  expect(rows[0]).toMatchObject({ cases: chosen.length, rate: refused.length / chosen.length });
});

test('two conditions that act only together are found together', async () => {
  const log = claims(1500, 2, ({ clerk, region }) => [
    'Apply',
    'Review',
    ['Close', clerk === 'bob' && region === 'south' ? 50 : undefined],
  ]);
  expect((await explain(log, 'slow')).conditions[0].split(' and ').sort()).toEqual([
    "first(org:resource, 'Review') = 'bob'",
    "region = 'south'",
  ]);
});

test('a case attribute stands for the activity that has the same cases, unless it is ignored', async () => {
  const log = claims(600, 3, ({ channel, random }) => [
    'Apply',
    ...(channel === 'post' ? ['Scan'] : []),
    'Review',
    ...decided(random() < (channel === 'post' ? 0.8 : 0.1)),
  ]);
  expect((await explain(log, 'has:Refuse')).conditions).toEqual(["channel = 'post'"]);
  expect((await explain(log, 'has:Refuse', { ignore: ['channel'] })).conditions).toEqual(["has('Scan')"]);
});

test('a skipped step is a cause, but the steps that an early end leaves out are none', async () => {
  const skipping = claims(800, 4, ({ random }) => {
    const isChecked = random() < 0.7;
    return ['Apply', ...(isChecked ? ['Check'] : []), 'Review', ...decided(random() < (isChecked ? 0.1 : 0.7))];
  });
  expect((await explain(skipping, 'has:Refuse')).conditions[0]).toBe("has('Review') and not has('Check')");
  const early = claims(800, 4, ({ random }) => [
    'Apply',
    ...(random() < 0.3 ? ['Refuse'] : ['Check', 'Review', ...decided(random() < 0.1)]),
  ]);
  expect((await explain(early, 'has:Refuse')).conditions).toEqual([]);
});

test('what comes after a case has become slow, and its duration by another name, are no causes', async () => {
  const log = claims(800, 5, ({ random }) => [
    'Apply',
    'Review',
    ...(random() < 0.2 ? [['Remind', 100]] : []),
    'Close',
  ]);
  const timed = log.edit({ case: (draft, { seconds }) => draft.set('days', seconds / 86_400) });
  expect((await explain(timed, 'slow')).conditions).toEqual([]);
});

test('an outcome in an attribute is not explained by the activity that says the same', async () => {
  const log = claims(800, 6, ({ region, random }) => [
    'Apply',
    'Review',
    ...decided(random() < (region === 'north' ? 0.7 : 0.1)),
  ]);
  const marked = log.edit({ case: (draft, { activities }) => draft.set('result', activities[2]) });
  expect((await explain(marked, 'result=Refuse')).conditions).toEqual(["region = 'north'"]);
});

test('deviations are explained by who deviates, and not by the deviation', async () => {
  const log = claims(600, 7, ({ channel, random }) => [
    'a',
    'b',
    ...(random() < (channel === 'phone' ? 0.7 : 0.05) ? ['x'] : ['c']),
    'd',
  ]);
  const host = await hostIn(folderWith());
  const { tree } = await host.run('parse-tree', { text: "->( 'a', 'b', 'c', 'd' )" });
  const { alignments } = await host.run('align', { log, net: tree });
  expect((await explain(log, 'deviating', { alignments })).conditions).toEqual(["channel = 'phone'"]);
});

test('a condition selects the cases that it counts, though they do the same again after the outcome', async () => {
  const log = claims(900, 8, ({ random }) => {
    const isAsked = random() < 0.3;
    return [
      'Apply',
      ...(isAsked ? ['Ask'] : []),
      'Review',
      ...(random() < (isAsked ? 0.7 : 0.2) ? [['Remind', 100], 'Ask'] : []),
      'Close',
    ];
  });
  const asked = [...log.cases()].filter(({ activities }) => activities[1] === 'Ask').length;
  for (const [target, condition] of [
    ['has:Remind', /^before\('Remind', .*has\('Ask'\)\)$/],
    ['slow', /^within\(4d, has\('Ask'\)\)$/],
  ]) {
    const { rows, host } = await explain(log, target);
    expect(rows[0]).toMatchObject({ condition: expect.stringMatching(condition), cases: asked });
    expect((await host.run('filter-cases', { log, where: rows[0].condition })).log.caseCount).toBe(asked);
  }
});

test('noise has a cause in at most one of 40 logs', async () => {
  const host = await hostIn(folderWith());
  let found = 0;
  for (const seed of seeds(40)) {
    const log = claims(400, 100 + seed, ({ random }) => [
      'Apply',
      ...(random() < 0.5 ? ['Check'] : []),
      'Review',
      ...decided(random() < 0.3),
    ]);
    found += Math.sign((await host.run('explain', { log, target: 'has:Refuse' })).causes.length);
  }
  expect(found).toBeLessThanOrEqual(1);
});

test.each([
  ['has:Refsue', 'Did you mean "Refuse"'],
  ['Refuse', 'Did you mean "has:Refuse"'],
  ['chanel=web', 'Did you mean "channel"'],
  ['channel=wbe', 'Did you mean "web"'],
  ['deviating', 'needs a replayed log'],
])('target=%s is refused', async (target, message) => {
  await expect(
    explain(
      claims(20, 1, () => ['Refuse']),
      target,
    ),
  ).rejects.toThrow(message);
});
