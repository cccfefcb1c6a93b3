import type { Rule } from 'sluice-pm/plugins/declare';
import { logOf } from 'sluice-pm/sdk';
import { checkRules } from '../../../plugins/declare/checking/check-rules.js';
import { conflictAmong, shortestTrace } from '../../../plugins/declare/logic/satisfy.js';
import { mineRules } from '../../../plugins/declare/mining/mine-rules.js';
import { parseTyped } from '../../../plugins/declare/rules/decl.js';
import { ruleText } from '../../../plugins/declare/rules/rules.js';
import { isUnary, TEMPLATES } from '../../../plugins/declare/rules/templates.js';
import { diceOf, randomTraces, seeds } from '../../support/models.js';
import { satisfies, tracesUpTo } from './formulas.js';

test("each mined rule's confidence and support are those that the checker finds", () => {
  for (const seed of seeds(30)) {
    const log = logOf(randomTraces(seed, { count: 10, letters: 'abcd' }));
    const model = mineRules(log, { confidence: 0, support: 0, prune: false });
    const measured = checkRules(log, model).counts.map(({ activated, violated }) => [
      (activated - violated) / activated,
      activated / log.caseCount,
    ]);
    expect(model.rules.map(({ confidence, support }) => [confidence, support])).toEqual(measured);
  }
});

test('dropping the implied rules changes the verdict on no trace', () => {
  const everyTrace = logOf(tracesUpTo(5, 'abcd'));
  for (const seed of seeds(25)) {
    const log = logOf(randomTraces(seed, { count: 4, length: 4, letters: 'abcd' }));
    const [few, all] = [true, false].map((prune) =>
      checkRules(everyTrace, mineRules(log, { confidence: 1, support: 0, prune }))
        .cases()
        .map(({ diagnosis }) => diagnosis.fits),
    );
    expect(few).toEqual(all);
  }
});

test('a rule is dropped for a stronger one, and for a chain of others', () => {
  const mined = (templates: Rule['template'][]) =>
    mineRules(logOf(['abc', 'd']), { confidence: 1, support: 0, prune: true, templates }).rules.map((rule) =>
      ruleText(rule),
    );
  expect(mined(['Response'])).toEqual(['Response[a, b]', 'Response[b, c]']);
  expect(mined(['Response', 'Precedence', 'Chain Succession'])).toEqual([
    'Chain Succession[a, b]',
    'Chain Succession[b, c]',
  ]);
});

test('the shortest trace of random rules is as short as trying all traces finds', () => {
  const traces = tracesUpTo(5, 'abcx').slice(1);
  const outcomes = new Set<boolean>();
  for (const seed of seeds(60)) {
    const dice = diceOf(seed);
    const rules = Array.from({ length: 5 }, (): Rule => {
      const template = TEMPLATES[dice(2) ? dice(5) : dice(TEMPLATES.length)];
      return { template, activities: [...['ab', 'bc', 'ca', 'ba'][dice(4)].slice(0, isUnary(template) ? 1 : 2)] };
    });
    const found = shortestTrace(rules, 10_000);
    const text = Array.isArray(found) ? found.map((letter) => letter ?? 'x').join('') : undefined;
    const tried = traces.find((trace) => rules.every((rule) => satisfies(rule, trace)));
    expect(text?.length).toBe(tried?.length);
    if (text) expect(rules.filter((rule) => !satisfies(rule, text))).toEqual([]);
    outcomes.add(found === 'none');
  }
  expect(outcomes.size).toBe(2);
});

test('a conflict has only the rules that take part, and a search out of budget does not guess', () => {
  const { rules } = parseTyped('Init[x]; Existence[a]; Response[c, d]; Response[a, b]; Precedence[x, a]; Absence[b]');
  expect(conflictAmong(rules, 1000).map((rule) => ruleText(rule))).toEqual([
    'Existence1[a]',
    'Response[a, b]',
    'Absence1[b]',
  ]);
  expect(shortestTrace(parseTyped('Existence50[a]').rules, 10)).toBe('unknown');
});
