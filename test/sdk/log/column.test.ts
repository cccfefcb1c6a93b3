import fc from 'fast-check';
import { ColumnBuilder } from 'sluice-pm/sdk';

test('a column gives back what was set, however densely, and 0 elsewhere', () => {
  const value = fc.oneof(fc.nat(300), fc.integer(), fc.double());
  const gaps = fc
    .constantFrom(1, 3, 200, 9000)
    .chain((most) => fc.array(fc.tuple(fc.nat(most), value), { maxLength: most > 200 ? 12 : 300, size: 'max' }));
  const property = fc.property(gaps, fc.nat(20_000), (steps, spare) => {
    const [builder, expected] = [new ColumnBuilder(), new Map()];
    let index = 0;
    for (const [gap, entry] of steps) {
      index += gap;
      builder.set(index, entry);
      expected.set(index, entry);
    }
    const wrong = (column) =>
      [...Array(index + spare + 1).keys()].filter((at) => !Object.is(column.get(at), expected.get(at) ?? 0));
    expect(wrong(builder)).toEqual([]);
    expect(wrong(builder.finish(index + spare + 1))).toEqual([]);
  });
  fc.assert(property, { seed: 11, numRuns: 60 });
});
