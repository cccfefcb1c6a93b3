import fc from 'fast-check';
import { emptyDocument, freeName, isWhole, without } from '../../../framework/document/document.js';
import { commit, redo, StaleEdit, undo } from '../../../framework/document/history.js';

const edits = fc.array(
  fc.record({
    op: fc.constantFrom('add', 'add', 'change', 'remove', 'undo', 'redo'),
    at: fc.nat(9),
    author: fc.constantFrom('a', 'b'),
  }),
  { maxLength: 40 },
);

function edited(steps, { op, at }, count) {
  const picked = steps[at % steps.length];
  if (op === 'change') return steps.map((step) => (step === picked ? { ...step, args: { count } } : step));
  if (op === 'remove') return without(steps, (step) => step === picked);
  const inputs = picked && at % 3 ? { x: { step: picked.name, port: 'x' } } : {};
  return [
    ...steps,
    { name: freeName(steps, 's'), use: 'f', args: { count }, inputs, outputs: { x: 'X' }, unbound: [] },
  ];
}
const apply = (document, edit, count) =>
  ({ undo, redo })[edit.op]?.(document, edit.author) ??
  commit(document, edited(document.steps, edit, count), edit.author);

test('with one author, undo and redo equal stacks of whole copies', () => {
  fc.assert(
    fc.property(edits, (all) => {
      let [document, steps, past, future] = [emptyDocument(''), [], [], []];
      for (const [count, edit] of all.entries()) {
        document = apply(document, { ...edit, author: 'a' }, count);
        const [from, to] = edit.op === 'undo' ? [past, future] : [future, past];
        if (edit.op === 'undo' || edit.op === 'redo') steps = from.length > 0 ? to.push(steps) && from.pop() : steps;
        else if (edit.op === 'add' || steps.length > 0)
          [steps, past, future] = [edited(steps, edit, count), [...past, steps], []];
        expect(document.steps).toEqual(steps);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("with two, the steps stay whole, and an undo removes no step whose latest version is the other's", () => {
  fc.assert(
    fc.property(edits, (all) => {
      let document = emptyDocument('');
      for (const [count, edit] of all.entries()) {
        const before = document.steps;
        try {
          document = apply(document, edit, count);
        } catch (error) {
          if (!(error instanceof StaleEdit)) throw error;
        }
        expect(isWhole(document.steps)).toBe(true);
        const lost = edit.op === 'undo' ? before.filter((step) => !document.steps.includes(step)) : [];
        expect(lost.filter(({ args }) => all[args.count].author !== edit.author)).toEqual([]);
      }
    }),
    { seed: 2, numRuns: 300 },
  );
});
