import { type Rule, Rules } from 'sluice-pm/plugins/declare';
import { type EventLog, logOf } from 'sluice-pm/sdk';
import { checkRules, strangersIn } from '../../../plugins/declare/checking/check-rules.js';
import { DEAD, machinesOf } from '../../../plugins/declare/logic/machines.js';
import { parseTyped } from '../../../plugins/declare/rules/decl.js';
import { isCounting, isUnary, TEMPLATES } from '../../../plugins/declare/rules/templates.js';
import { folderWith, hostIn, plain } from '../../support/command.js';
import { diceOf } from '../../support/models.js';
import { satisfies, tracesUpTo } from './formulas.js';

const traces = tracesUpTo(6);
const everyTrace = logOf(traces);
const fitting = (log: EventLog, rules: Rules) =>
  checkRules(log, rules)
    .cases()
    .map(({ diagnosis }) => diagnosis.fits);

test.each(TEMPLATES)('%s agrees with its formula on all traces of up to six events', (template) => {
  const rules: Rule[] = isUnary(template)
    ? (isCounting(template) ? [1, 2, 3] : [1]).map((count) => ({ template, count, activities: ['a'] }))
    : ['ab', 'aa', 'az', 'za'].map((pair) => ({ template, activities: [...pair] }));
  for (const rule of rules) {
    const expected = traces.map((trace) => satisfies(rule, trace));
    expect(fitting(everyTrace, new Rules([rule]))).toEqual(expected);
    expect(fitting(everyTrace, new Rules([{ ...rule, activation: 'true' }]))).toEqual(expected);
    const accepted = (trace: string) =>
      machinesOf(rule).every((machine) => {
        const state = [...trace].reduce((at, letter) => (at === DEAD ? at : machine.step(at, letter)), 0);
        return state !== DEAD && machine.accepts(state);
      });
    expect(traces.map(accepted)).toEqual(expected);
  }
});

const event = (name: string, hour: number, values = {}) => ({
  'concept:name': name,
  'time:timestamp': new Date(hour * 3_600_000),
  ...values,
});
const payments = logOf([
  [event('pay', 0, { sum: 50, by: 'Ann Lee' }), event('ship', 48, { sum: 50, by: 'Ann Lee' })],
  [event('pay', 0, { sum: 200, by: 'Bo' }), event('ship', 49, { sum: 150, by: 'Cy' })],
  [event('pay', 0), event('pay', 1, { sum: 300 }), event('pay', 2, { sum: 5 }), event('ship', 3)],
]);

test.each([
  ['Response[pay, ship] | | |0,2,d', [true, false, true]],
  ['Response[pay, ship] | | |48,49,h', [true, true, false]],
  ['Absence[pay] |A.sum >= 200', [true, false, false]],
  ['Existence[pay] |A.by is not Ann Lee', [false, true, false]],
  ['Existence[pay] |not (A.by is Bo)', [true, false, false]],
  ['Existence[pay] |A.by in (Bo, "Ann Lee") AND A.sum<100', [true, false, false]],
  ['Existence[pay] |A.by not in (Bo) or A.sum = 5', [true, false, true]],
  ['Precedence[pay, ship] | |different by', [false, true, false]],
  ['Not Response[pay, ship] | |same by', [false, true, true]],
  ['Response[pay, ship] |A.sum > 0 |T.sum >= A.sum * 0.5 + 50', [false, true, false]],
  ['Alternate Response[pay, ship] |A.sum > 100', [true, true, true]],
  ['Alternate Response[pay, ship] |A.sum > 1', [true, true, false]],
  ['Existence[ship] | |0,3,h', [false, false, true]],
  ['Existence[ship] |A.time:timestamp > 1970-01-03T00:30:00Z', [false, true, false]],
  ['Existence[pay] |A.case:concept:name = 2', [false, true, false]],
  ['Existence[pay] |A.constructor is process.exit', [false, false, false]],
])('%s holds in the cases %j', (text, expected) => {
  expect(fitting(payments, parseTyped(text))).toEqual(expected);
});

test('activations, violations and the events at fault are counted', () => {
  const compliance = checkRules(
    logOf(['abaa', 'abaa', 'ab', 'c']),
    parseTyped('Response[a, b]; Not Succession[b, a]; Existence[a]'),
  );
  expect(compliance.counts[0]).toEqual({ activated: 3, violated: 2, activations: 7, violations: 4 });
  expect(compliance.faultsOf(0)).toEqual([
    { rule: 0, positions: [2, 3] },
    { rule: 1, positions: [1, 2, 3] },
  ]);
  expect(compliance.faultsOf(3)).toEqual([{ rule: 2, positions: [] }]);
});

test('a name that the log lacks gets its line and the nearest one', () => {
  expect(strangersIn(parseTyped('Init[pay]; Response[pay, shop] |A.summ > 1'), payments)).toEqual([
    expect.stringMatching(/line 2.*"shop".*Did you mean "ship"/),
    expect.stringMatching(/line 2.*"summ".*Did you mean "sum"/),
  ]);
});

test('the steps for replayed logs tell apart the cases of one variant', async () => {
  const host = await hostIn(folderWith());
  const { compliance } = await host.run('declare-check', { log: payments, rule: 'Response[pay, ship] | | |0,2,d' });
  const { log } = await host.run('filter-fitting', { replayed: compliance, keep: false });
  expect([...log.cases()].map(({ id }) => id)).toEqual(['2']);
  const annotated = (await host.run('annotate-log', { replayed: compliance })).log;
  expect([...annotated.cases()].map((each) => each.get('conformance_fits'))).toEqual([true, false, true]);
  expect(plain(await host.run('declare-holds', { compliance })).verdict).toMatchObject({
    status: 'violated',
    witness: { case: '2' },
  });
  expect(plain(await host.run('declare-violations', { compliance })).violations).toMatchObject([
    { case: '2', position: 1, activity: 'pay' },
  ]);
});

test('many rules at once fare as each does alone, on more activities than fit in one word', () => {
  const dice = diceOf(1);
  const names = Array.from({ length: 40 }, (_, index) => `a${index}`);
  const often = ['a0', 'a1', 'a31', 'a32', 'a39'];
  const log = logOf([
    names,
    [],
    ...Array.from({ length: 60 }, () => Array.from({ length: dice(12) }, () => often[dice(5)])),
  ]);
  const rules = TEMPLATES.flatMap((template): Rule[] =>
    often
      .flatMap((a) => (isUnary(template) ? [[a]] : often.map((b) => [a, b])))
      .map((activities) => ({ template, activities })),
  );
  const together = checkRules(log, new Rules(rules));
  const alone = rules.map((rule) => checkRules(log, new Rules([rule])));
  expect(together.counts).toEqual(alone.map(({ counts }) => counts[0]));
  for (const { index, diagnosis } of together)
    expect(diagnosis.violated).toEqual([...rules.keys()].filter((rule) => !alone[rule].cases()[index].diagnosis.fits));
});
