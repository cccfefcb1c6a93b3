import { declText, parseDecl, parseTyped } from '../../../plugins/declare/rules/decl.js';
import { ruleText } from '../../../plugins/declare/rules/rules.js';
import { sentenceOf } from '../../../plugins/declare/rules/sentence.js';
import { mutants, survive } from '../../support/logs.js';

const FILE = `# A policy
activity Pay, late
activity Ship [EU]
bind Pay, late: amount
amount: integer between 1 and 500
Response[Pay, late, Ship [EU]] |A.amount > 100 |same org:resource |0,2,d
Absence2[Pay, late] | |
`;

test('a model comes back from its text, with commas and brackets in its names', () => {
  const model = parseDecl(FILE, 'x.decl');
  expect(model.rules[0].activities).toEqual(['Pay, late', 'Ship [EU]']);
  expect(declText(model)).toBe(FILE.replace('# A policy\n', ''));
});

test.each([
  ['not_chain_succession[a,b]', 'Not Chain Succession[a, b]'],
  ['NotCoExistence[a, b]|||', 'Not Co-Existence[a, b]'],
  ['AltResponse [a, b] # why', 'Alternate Response[a, b]'],
  ['Existence[a, 2] | |', 'Existence2[a]'],
  ['AtMostOne[a]', 'Absence2[a]'],
  ['/rules\n// all\n/* of them */\nEnd[a] // why', 'End[a]'],
  ['Exactly 3[a] | | |1, 5, Days', 'Exactly3[a] | |1,5,d'],
])('%s is read as %s', (text, expected) => {
  expect(ruleText(parseDecl(text, 'x.decl').rules[0])).toBe(expected);
});

test.each([
  ['Responce[a, b]', /Did you mean "Response"/],
  ['Response[a]', /takes two activities/],
  ['Init[a, b]', /takes one activity/],
  ['Existence0[a]', /from 1 to/],
  ['Response[a, b] |A.x >', /needs a value at its end/],
  ['Response[a, b] |cost > 5', /A\. or T\./],
  ['Response[a, b] |T.x > 5', /after the second bar/],
  ['Response[a, b] | | |5,1,d', /min ≤ max/],
  [`Init[a] |${'('.repeat(5000)}`, /limit/],
  ['hello', /no activity, attribute or rule/],
  ['Precedence(a, b) | |different org:resource |', /square brackets/],
  ['Precedence a, b different org:resource', /square brackets/],
  ['Responce(a, b) |A.note is x: y', /square brackets/],
  ['Not Chain Response: a, b', /square brackets/],
  ['Existence2(step: a)', /square brackets/],
  ['Rule 1: Response[a, b]', /square brackets/],
  ['bind Response[a, b] | |same org:resource', /no template/],
  ['/* old */ Init[a]', /a comment starts with #/],
  ['Init[a]; End[a]', /several rules/],
])('mistake %# is reported with its line', (text, message) => {
  const read = () => parseDecl(`activity a\n\n${text}`, 'x.decl', { warn() {} });
  expect(read).toThrow(/^x\.decl, line 3: /);
  expect(read).toThrow(message);
});

test('the definitions of attributes are kept without a word, and one that nothing binds gets a warning', () => {
  const definitions = [
    'bind Step: one: org:group, Choice, Cost (EUR), tags',
    'org:group: A, B',
    'Choice:yes,no',
    'Cost (EUR), tags: [low] | high, none',
    'Response time: float between -1.5 and 20',
    'Responce: a, b',
  ];
  const warnings: string[] = [];
  const model = parseDecl(definitions.join('\n'), 'x.decl', { warn: (message) => warnings.push(message) });
  expect([model.dataLines, model.rules]).toEqual([definitions, []]);
  expect(warnings).toEqual([expect.stringMatching(/^x\.decl, line 6: .*"Responce".*checks nothing/)]);
});

test('a damaged file is read or refused, and never crashes', async () => {
  const counts = await survive(mutants(FILE, 500, ['|', '[', ']', ',', '(', '"', '\n']), 'x.decl', (bytes: Buffer) =>
    parseDecl(String(bytes), 'x.decl'),
  );
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(50);
});

test.each([
  ['Response[Pay, Ship] | | |0,2,d', 'After Pay, Ship follows within 2 days.'],
  ['Precedence[Pay, ship] |A.kg > 5', 'ship (where A.kg > 5) happens only after Pay.'],
  ['Absence2[Pay]', 'Pay happens at most once.'],
])('%s reads "%s"', (text, sentence) => {
  expect(sentenceOf(parseTyped(text).rules[0])).toBe(sentence);
});
