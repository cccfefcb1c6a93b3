import fc from 'fast-check';
import { narrow } from '../../../sdk/log/narrow.js';

const BORDERS = [
  0,
  -0,
  1,
  255,
  256,
  -1,
  32_767,
  32_768,
  -32_768,
  -32_769,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  0.5,
  Number.NaN,
];

test('a page keeps every number, in the narrowest kind that can', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...BORDERS), { minLength: 1, maxLength: 3 }), (values) => {
      const Kind =
        [Uint8Array, Int16Array, Int32Array].find((kind) =>
          values.every((value) => Object.is(kind.of(value)[0], value)),
        ) ?? Float64Array;
      const page = narrow(Float64Array.from(values));
      if (Kind !== Float64Array && new Set(values).size === 1) expect(page).toBe(values[0]);
      else expect([page.kind, ...page.read()]).toEqual([Kind.name, ...values]);
    }),
    { seed: 1, numRuns: 500 },
  );
});
