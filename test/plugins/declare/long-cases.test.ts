import fc from 'fast-check';
import { logOf } from 'sluice-pm/sdk';
import { bindCondition } from '../../../plugins/declare/checking/bound-condition.js';
import { checkRules } from '../../../plugins/declare/checking/check-rules.js';
import { indexTargets, type PairValue } from '../../../plugins/declare/checking/target-index.js';
import { plansOf } from '../../../plugins/declare/checking/target-plan.js';
import { parseCondition } from '../../../plugins/declare/rules/condition.js';
import { parseTyped } from '../../../plugins/declare/rules/decl.js';

const HOUR = 3_600_000;
const MIXED = [7, '7', '007', '7.0', 10, 'n/a', 'x', '', true, 'true', new Date(0), new Date(HOUR), '1970-01-01'];
const maybe = <T>(values: fc.Arbitrary<T>) => fc.option(values, { nil: undefined, freq: 8 });
const events = fc.array(
  fc.record({
    name: fc.constantFrom('a', 'b'),
    hour: maybe(fc.integer({ min: 0, max: 200 })),
    x: maybe(fc.integer({ min: -20, max: 20 })),
    y: maybe(fc.integer({ min: -2, max: 2 })),
    v: maybe(fc.constantFrom(...MIXED)),
  }),
  { minLength: 160, maxLength: 200 },
);
const sides = fc.constantFrom(
  ...['T.x,A.x', 'A.y,T.y', 'T.v,A.v', 'A.x,T.v', 'T.x,15', 'A.y,0', 'T.x-A.x,30', 'A.y*T.x,35', 'A.x/T.y,9'],
  ...['T.x/A.y,A.x', 'T.x*T.y,A.x+9', 'T.x*A.y,T.y', 'A.x-(T.v+1)*A.y,2'],
);
const signs = fc.constantFrom('=', '!=', '<', '<=', '>', '>=');
const { condition: conditions } = fc.letrec<{ condition: string }>((self) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(sides, signs).map(([pair, sign]) => pair.replace(',', ` ${sign} `)),
    fc
      .tuple(fc.constantFrom('', 'not '), self('condition'), fc.constantFrom('and', 'and', 'or'), self('condition'))
      .map(([not, a, sign, b]) => `${not}(${a} ${sign} ${b})`),
  ),
}));
const SCOPES: Record<string, (activation: number, target: number) => boolean> = {
  Response: (activation, target) => target > activation,
  Precedence: (activation, target) => target < activation,
  'Responded Existence': (activation, target) => target !== activation,
};

test('in a long case, the events at fault are those that trying every pair finds', () => {
  const rule = fc.record({
    template: fc.constantFrom(...Object.keys(SCOPES)),
    forbids: fc.boolean(),
    second: fc.constantFrom('a', 'b'),
    condition: conditions,
    window: fc.option(fc.tuple(fc.nat(30), fc.nat(30)).map(([min, span]) => [min, min + span])),
  });
  const agrees = fc.property(events, rule, (trace, { template, forbids, second, condition, window }) => {
    const attributesOf = ({ name, hour, ...values }: (typeof trace)[number]) => {
      const all = {
        'concept:name': name,
        'time:timestamp': hour === undefined ? hour : new Date(hour * HOUR),
        ...values,
      };
      return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
    };
    const log = logOf([trace.map(attributesOf)]);
    const holds = bindCondition(parseCondition(condition), log);
    const isTimely = (at: number, other: number) => {
      const distance = Math.abs(log.times.get(at) - log.times.get(other)) / HOUR;
      return !window || (distance >= window[0] && distance <= window[1]);
    };
    const positionsOf = (name: string) =>
      log.caseAt(0).events.flatMap(({ activity }, at) => (activity === name ? at : []));
    const [activations, targets] = (template === 'Precedence' ? [second, 'a'] : ['a', second]).map(positionsOf);
    const matches = (at: number, other: number) => isTimely(at, other) && holds(0, at, other) === true;
    // A check builds the index only where few targets match, so it is also asked directly.
    const plans = plansOf(parseCondition(condition), (part): PairValue => bindCondition(part, log).bind(null, 0));
    const distance = (from: number, to: number) => (log.times.get(to) - log.times.get(from)) / HOUR;
    const find = indexTargets(
      targets,
      plans,
      window ? { min: window[0], max: window[1], distance } : undefined,
      matches,
    );
    expect(activations.map((at) => find(at, at - 9, at + 30))).toEqual(
      activations.map(
        (at) =>
          targets.find((other) => other !== at && other >= at - 9 && other <= at + 30 && matches(at, other)) ?? -1,
      ),
    );
    const faults = activations.flatMap((at) => {
      const found = targets.find((other) => SCOPES[template](at, other) && matches(at, other));
      if (found === undefined) return forbids ? [] : [at];
      return forbids ? [at, found] : [];
    });
    const text = `${forbids ? 'Not ' : ''}${template}[a, ${second}] | |${condition} |${window ? `${window},h` : ''}`;
    const found = checkRules(log, parseTyped(text)).faultsOf(0)[0]?.positions ?? [];
    expect(found).toEqual([...new Set(faults)].sort((a, b) => a - b));
  });
  fc.assert(agrees, { seed: 7, numRuns: 150 });
});

test.each([
  ['T.x < 0', false],
  ['A.x < 0', false],
  ['same x', false],
  ['different y', false],
  ['T.x < A.x', false],
  ['T.x - A.x > 99999', false],
  ['same y and (T.x * 2 <= A.x or same x)', false],
  ['true', true],
  ['T.x > A.x + 50', true],
])('"%s" (with a window: %s) takes a few looks for each event, where no target matches', (text, isTimed) => {
  const positions = Array.from({ length: 4000 }, (_, at) => at);
  const log = logOf([positions.map((at) => ({ 'concept:name': 'a', x: at + 1, y: 'same' }))]);
  let looks = 0;
  const counted =
    <T>(look: (at: number, other: number) => T) =>
    (at: number, other: number) => {
      looks++;
      return look(at, other);
    };
  const plans = plansOf(parseCondition(text), (part): PairValue => {
    const get = bindCondition(part, log);
    return counted((at, other) => get(0, at, other));
  });
  const [min, max] = text === 'true' ? [0.2, 0.8] : [0, 20];
  const window = isTimed ? { min, max, distance: counted((from, to) => to - from) } : undefined;
  const find = indexTargets(
    positions,
    plans,
    window,
    counted(() => false),
  );
  expect(positions.filter((at) => find(at, at + 1, positions.length) >= 0)).toEqual([]);
  // Trying every pair takes 2,000 for each.
  expect(looks / positions.length).toBeLessThan(120);
});
