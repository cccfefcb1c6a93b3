import fc from 'fast-check';
import { gather, scanTimestamp } from 'sluice-pm/experimental';
import { ColumnBuilder, parseTimestamp, seededRandom, timeZone } from 'sluice-pm/sdk';

test('a time read from bytes is the time read from its text', () => {
  const zone = timeZone('Europe/Berlin');
  const parts = [
    ['2024-02-29', '2023-02-29', '0001-12-31', '2024-10-27', '2024-13-01', '2024-00-00', '20x4-01-01'],
    ['T', ' '],
    ['02:30:00', '23:59:59', '00:00:00', '24:00:00', '12:60:00', '1x:00:00'],
    ['', '.', '.5', '.123', '.123456789', '.1234567891'],
    ['', 'Z', '+01', '-00:00', '-03:30', '+24:00', '+01:60', 'x'],
  ];
  let scanned = 0;
  const property = fc.property(fc.tuple(...parts.map((each) => fc.constantFrom(...each))), (chosen) => {
    const [text, into] = [chosen.join(''), {}];
    if (!scanTimestamp(Buffer.from(`9${text}.9`), 1, 1 + text.length, into, zone)) return;
    scanned++;
    expect(into).toEqual(parseTimestamp(text, zone));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
  expect(scanned).toBeGreaterThan(100);
});

test('runs and single entries, written across pages, are gathered as they were set', () => {
  const random = seededRandom(1);
  const below = (bound) => Math.floor(random() * bound);
  for (let round = 0; round < 30; round++) {
    const [builder, expected] = [new ColumnBuilder(), new Float64Array(200_000)];
    for (let at = below(20_000); at < 150_000; at += below(2) * below(20_000)) {
      const scale = [0, 1, 300, -70_000, 0.5][below(5)];
      const run = new Float64Array(below(2) ? 1 : below(30_000)).map(() => below(9) * scale);
      if (run.length === 1) builder.set(at, run[0]);
      else builder.setRun(at, run);
      expected.set(run, at);
      at += run.length;
    }
    const [first, spread] = [below(100_000), [10, 100_000][below(2)]];
    const indices = new Int32Array(below(40_000)).map(() => first + below(spread));
    const wanted = Buffer.from(Float64Array.from(indices, (index) => expected[index]).buffer);
    const gathered = (column) => Buffer.from(gather(column, indices, new Float64Array(indices.length)).buffer);
    expect(gathered(builder).equals(wanted)).toBe(true);
    expect(gathered(builder.finish(expected.length)).equals(wanted)).toBe(true);
  }
});
