import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from 'sluice-pm/sdk';
import { complete } from '../../../framework/cli/shell/complete.js';
import { Registry } from '../../../framework/registry/registry.js';
import { slotOf } from '../../../framework/workflow/plan.js';
import { specText } from '../../../plugins/algebra/spec/write-spec.js';
import { netOf, rewrite, specOf } from '../../support/algebra.js';
import { folderWith, hostIn, ROOT } from '../../support/command.js';

const PETS = `Adt Pets Interface Sorts pet; Generators cat, dog, none : pet; Operations size : pet -> pet;
Body Axioms size($x) = $x; Variables x : pet;`;
const body = (axiom) =>
  `import "nat.spec"\nAdt T\nInterface\n  Operations\n    f : nat -> nat;\nBody\n  Axioms\n    ${axiom}\n  Variables\n    x, y : nat;`;
const OVERLOADED = `import "pets.spec" import "listOfNats.spec" Adt Both Interface Sorts box; Generators none : box;
Operations size : list -> nat; size : box -> bool; Body Axioms size($x) = length($x); Variables x : list;`;

test.each([
  [
    body('f($x) = plus($x, true);'),
    /line 8, column 22: expected the sort nat as argument 2 of plus, but true is of sort bool/,
  ],
  [body('f($x) = true;'), /line 8, column 13: expected the sort nat, but true/],
  [body('f($x) = plus($x);'), /line 8, column 13: expected 2 arguments/],
  [body('f($x) = pluss($x, $x);'), /line 8, column 13.*Did you mean "plus"/],
  [body('f($x) = x;'), /Did you mean "\$x"/],
  [body('f($x) = 3;'), /suc\^3\(zero\)/],
  [body('f($x) = $y;'), /line 8, column 13: the variable \$y is unbound/],
  [body('f($z) = $z;'), /line 8, column 7: the variable \$z is not declared/],
  [body('$x = f($x);'), /not a variable/],
  [body('f($x) = $x'), /line 8, column 15: expected ";"/],
  [body('f($x = $x;'), /line 8, column 10: expected "," or "\)", but found "="/],
  [body('f($x) = lt^2($x, $x);'), /cannot be repeated/],
  [body('f($x) = suc^99999999999(zero);'), /a whole number up to/],
  [body(`f($x) = ${'f('.repeat(1001)}`), /nested more than 1000 deep/],
  [body('/* f($x) = $x;'), /line 8, column 5: this comment is never closed/],
  [body('').replace('Operations', 'Operatons'), /line 4.*Did you mean "Operations"/],
  [body('').replace('-> nat', '-> natt'), /line 5, column 16: there is no sort "natt"/],
  [body('').replace('f :', 'dec :'), /dec : nat -> nat is declared already, in nat\.spec, line/],
  ['import "nats.spec" Adt T', /line 1, column 8: the import "nats.spec" is missing. Did you mean "nat.spec"/],
  ['import "a.spec" Adt T', /b\.spec, line 1, column 8: the imports are circular: a\.spec → b\.spec → a\.spec/],
  ['Net N', /expected "Adt" here/],
])('a mistake is placed and explained: %#', async (text, message) => {
  await expect(specOf(text, { 'a.spec': 'import "b.spec" Adt A', 'b.spec': 'import "a.spec" Adt B' })).rejects.toThrow(
    message,
  );
});

test('names overload by the sorts of their arguments and of their results', async () => {
  const spec = await specOf(OVERLOADED, { 'pets.spec': PETS });
  expect(
    ['size(cat)', 'size(empty)', 'not(size(none))', 'size(size(none))'].map((term) => rewrite(spec, term).sort),
  ).toEqual(['pet', 'nat', 'bool', 'pet']);
  expect(() => rewrite(spec, 'none')).toThrow(/can be none : pet or none : box/);
  expect(() => rewrite(spec, 'size($z)')).toThrow(/Say which: \$z:/);
  expect(rewrite(spec, 'size($z:pet)').text).toBe('$z');
});

test('a written specification stands alone, and says the same', async () => {
  const spec = await specOf(OVERLOADED, { 'pets.spec': PETS });
  const copy = await specOf(specText(spec));
  const meaning = (each) =>
    Object.values(each.toJSON()).map((part) =>
      [part]
        .flat()
        .map((text) => text.replace(/\$\w+/g, '$'))
        .sort(),
    );
  expect(meaning(copy)).toEqual(meaning(spec));
  expect(rewrite(copy, 'size(cons(zero, empty))').text).toBe('suc(zero)');
});

test('imports are found from the importing file, before the built-in ones, and an edit reaches the cache', async () => {
  const nat = (name) => `\uFEFFAdt nat\r\nInterface Sorts nat; Generators ${name} : nat;`;
  const answers = [];
  const cache = folderWith();
  for (const name of ['nil', 'nought']) {
    const host = await hostIn(
      folderWith({
        'main.spec': 'import "lib/a.spec" Adt M',
        'lib/a.spec': 'import "nat.spec" Adt A',
        'lib/nat.spec': nat(name),
      }),
      { cache },
    );
    answers.push(...(await host.chain('read main.spec')).spec.words());
  }
  expect(answers).toEqual(['nil', 'nought']);
});

test('any mutation of a file gives a model or a placed error', async () => {
  const random = seededRandom(4);
  const net =
    'import "nat.spec" Net N Places p : nat = [zero]; Transitions t : lt($n, suc^2(zero)) => p[$n] -> p[suc($n)]; Variables n : nat;';
  for (let round = 0; round < 600; round++) {
    const [original, read] =
      round % 2 ? [net, netOf] : [body('$x != zero => f(suc($x)) = plus($x, suc^2(zero));'), specOf];
    const words = original.match(/[$\w]+|[=!-][=>]|"[^"]*"|\S/g);
    const at = () => Math.floor(random() * words.length);
    words.splice(at(), Math.floor(random() * 2), ...(random() < 0.6 ? [words[at()]] : []));
    const outcome = await read(words.join(' ')).then(
      () => 'main.spec, line 1, column 1: read',
      ({ message }) => message,
    );
    expect(outcome).toMatch(/^\w+\.spec, line \d+, column \d+: /);
  }
});

test("the shell completes a specification's symbols inside a term", async () => {
  const registry = new Registry();
  registry.add({ origin: { kind: 'built-in' }, data: JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8')) });
  const around = { registry, cwd: '/', objects: [slotOf(await specOf(body('')), 'spec', 'spec1')] };
  expect(complete("rewrite term='plus(zero, ti", around)).toEqual([['times('], 'ti']);
  expect(complete("prove 'lt($x, zero) = f", around)).toEqual([['f(', 'false'], 'f']);
});
