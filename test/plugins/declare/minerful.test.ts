import { logOf } from 'sluice-pm/sdk';
import { checkRules } from '../../../plugins/declare/checking/check-rules.js';
import { parseMinerful } from '../../../plugins/declare/rules/minerful.js';
import { folderWith, hostIn, plain } from '../../support/command.js';
import { tracesUpTo } from './formulas.js';

const traces = tracesUpTo(5);
const log = logOf(traces);
const read = (...constraints: unknown[]) => parseMinerful(JSON.stringify({ constraints }), 'm.json');
const times = (count: string) => new RegExp(`^([^a]*a){${count}}[^a]*$`);

// With a as the first parameter and b as the second, the traces that each template allows.
const UNARY: [string, RegExp][] = [
  ['Init Strong_Init', /^a/],
  ['End', /a$/],
  ['Absence', times('0')],
  ['AtLeast1 AtLeastOne Participation existence', times('1,')],
  ['AtLeast2 AtLeastTwo Existence2', times('2,')],
  ['AtLeast3 AtLeastThree', times('3,')],
  ['AtMost1 AtMostOne Uniqueness Absence2', times('0,1')],
  ['AtMost2 AtMostTwo', times('0,2')],
  ['AtMost3', times('0,3')],
  ['Exactly1 ExactlyOne', times('1')],
  ['Exactly2 ExactlyTwo', times('2')],
  ['Exactly3', times('3')],
];
const BINARY: [string, RegExp][] = [
  ['Choice', /a|b/],
  ['ExclusiveChoice', /^(?=.*[ab])([^a]*|[^b]*)$/],
  ['RespondedExistence', /b|^[^a]*$/],
  ['CoExistence', /a.*b|b.*a|^c*$/],
  ['Response', /^(.*b)?c*$/],
  ['AlternateResponse', /^([^a]|ac*b)*$/],
  ['ChainResponse chainresponse', /^([^a]|ab)*$/],
  ['Precedence', /^c*(a.*)?$/],
  ['AlternatePrecedence', /^([^b]|ac*b)*$/],
  ['ChainPrecedence', /^([^b]|ab)*$/],
  ['Succession', /^c*(a.*b)?c*$/],
  ['AlternateSuccession', /^(c|ac*b)*$/],
  ['ChainSuccession', /^(c|ab)*$/],
  ['NotRespondedExistence NotCoExistence', /^([^a]*|[^b]*)$/],
  ['NotResponse NotPrecedence NotSuccession', /^(?!.*a.*b)/],
  ['NotChainResponse NotChainPrecedence NotChainSuccession', /^(?!.*ab)/],
];

test.each([...UNARY, ...BINARY])('%s allows the traces %s', (names, pattern) => {
  const parameters = UNARY.some(([unary]) => unary === names) ? [['a']] : [['a'], ['b']];
  for (const template of names.split(' ')) {
    const cases = checkRules(log, read({ template, parameters })).cases();
    expect(cases.map(({ diagnosis }) => diagnosis.fits)).toEqual(traces.map((trace) => pattern.test(trace)));
  }
});

test.each([
  [{ template: 'Response', parameters: [['a'], ['b', 'c']] }, /Response on .*"b","c".* is branched/],
  [{ template: 'Responce', parameters: [['a'], ['b']] }, /Did you mean "Response"/],
  [{ template: 'Response', parameters: [['a', 'b']] }, /needs two activities/],
  [{ template: 'Response', parameters: [['a', 'b'], []] }, /needs two activities/],
  [{ template: 'Init', parameters: [[7]] }, /needs one activity/],
  [null, /"template" is missing/],
])('%j is refused with its number', (constraint, message) => {
  const attempt = () => read({ template: 'End', parameters: [['a']] }, constraint);
  expect(attempt).toThrow(/^m\.json: in constraint 2, /);
  expect(attempt).toThrow(message);
});

test.each([0, 2])(
  'a file with an indent of %d is recognised, and keeps the measures that count cases',
  async (indent) => {
    const constraint = {
      parameters: [['Pay, late']],
      template: 'Init',
      confidence: 0.1,
      tr_confidence: 0.9,
      tr_coverage: 1,
    };
    const text = `${JSON.stringify({ name: 'm', tasks: ['Pay, late', 'Ship'], constraints: [constraint] }, null, indent)}\n`;
    const host = await hostIn(folderWith({ 'm.json': text }));
    expect(plain(await host.chain('read m.json')).rules).toMatchObject([
      { template: 'Init', activities: ['Pay, late'], confidence: 0.9, support: 1 },
    ]);
  },
);
