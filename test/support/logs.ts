import fc from 'fast-check';
import { LogBuilder, logOf, SluiceError, seededRandom, unmonitored } from 'sluice-pm/sdk';

/** A context that collects what it is told. */
export function recorder() {
  const [warnings, notes] = [[], []];
  return { ...unmonitored, warnings, notes, warn: (text) => warnings.push(text), note: (text) => notes.push(text) };
}

/** The bytes that an exporter writes. */
export function written(write, name = 'out') {
  const pieces = [];
  write({ name, write: (piece) => pieces.push(Buffer.from(piece)) });
  return Buffer.concat(pieces);
}

/** Each case as `id: activity activity …`. */
export function traces(log) {
  return [...log.cases()].map(({ id, activities }) => `${id}: ${activities.join(' ')}`);
}

export const awkwardText = fc.string({
  unit: fc.constantFrom(...'ab 0\t\n\r<>&"\'=+-@,;é東😀\\'),
  maxLength: 8,
});

const key = fc.oneof(fc.constantFrom('a', 'b', 'c d', '__proto__'), awkwardText);
const moment = fc.record({
  value: fc.date({ min: new Date('0100-01-01'), max: new Date('9000-01-01'), noInvalidDate: true }),
  offset: fc.constantFrom(0, 60, -300, 345),
  nanos: fc.constantFrom(0, 0, 123_000, 999_999),
});
const integer = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map((n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n));
const typed = (type, value) => fc.record({ key, type: fc.constant(type), value });
const scalar = fc.oneof(
  typed('string', awkwardText),
  typed('id', awkwardText),
  typed('int', fc.oneof(integer, fc.integer())),
  typed('float', fc.double()),
  typed('boolean', fc.boolean()),
  fc.tuple(key, moment).map(([key, rest]) => ({ key, type: 'date', ...rest })),
);
const several = (item) => fc.uniqueArray(item, { selector: ({ key }) => key, maxLength: 3 });

function attribute(depth) {
  if (depth === 0) return scalar;
  const inner = attribute(depth - 1);
  const parent = fc.oneof(scalar, typed('list', fc.array(inner, { maxLength: 3 })));
  return fc.oneof(
    scalar,
    fc.tuple(parent, several(inner)).map(([own, children]) => ({ ...own, children })),
  );
}

/** Logs with attributes of every standard type, nested up to a depth. */
export function anyLog(depth) {
  const row = several(attribute(depth));
  const rows = fc.array(row, { maxLength: 3 });
  return fc.tuple(fc.array(fc.tuple(row, rows), { maxLength: 3 }), rows, row).map(([cases, loose, attributes]) => {
    const builder = new LogBuilder();
    const fill = (table, list) => {
      for (const each of list) {
        table.add(each);
        table.endRow();
      }
    };
    for (const [own, events] of cases) {
      fill(builder.events, events);
      builder.cases.add(own);
      builder.endCase();
    }
    fill(builder.looseEvents, loose);
    return builder.finish({ attributes });
  });
}

/** Copies of a file with a few bytes changed, dropped, repeated or inserted, or with its end cut off. */
export function* mutants(content, count, inserts = ['<', '>', '"', '&', '/', '\n', ',', '\0', '9', '<!--']) {
  const random = seededRandom(count);
  const below = (limit) => Math.floor(random() * limit);
  for (let made = 0; made < count; made++) {
    let bytes = Buffer.from(content);
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const [at, length] = [below(bytes.length), 1 + below(30)];
      const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
      const choices = [
        [before, Buffer.of(below(256)), after.subarray(1)],
        [before, after.subarray(length)],
        [before, after.subarray(0, length), after],
        [before, Buffer.from(inserts[below(inserts.length)]), after],
        [before],
      ];
      bytes = Buffer.concat(choices[below(4.2)]);
    }
    yield bytes;
  }
}

/** Reads each mutant, and lets through only errors that name the file. Gives how many were read and refused. */
export async function survive(files, name, read) {
  const counts = { read: 0, refused: 0 };
  for (const bytes of files) {
    try {
      (await read(bytes)).toJSON();
      counts.read++;
    } catch (error) {
      if (!(error instanceof SluiceError) || !error.message.startsWith(name)) throw error;
      counts.refused++;
    }
  }
  return counts;
}

/** Cases of events that overlap, tie and come out of order, as `{ activity, resource, start, end }` in seconds. */
export const anyWork = fc
  .array(
    fc.array(
      fc
        .tuple(fc.constantFrom(...'abc'), fc.constantFrom('x', 'y', 'z', 'x', undefined), fc.nat(12), fc.nat(3))
        .map(([activity, resource, start, length]) => ({ activity, resource, start, end: start + length })),
      { minLength: 1, maxLength: 7 },
    ),
    { minLength: 1, maxLength: 6 },
  )
  .filter((cases) => cases.flat().some(({ resource }) => resource));

/** The log of such cases. */
export function workLog(cases) {
  const at = (seconds) => (seconds === undefined ? undefined : new Date(seconds * 1000));
  const event = ({ activity, resource, start, end, ...rest }) => ({
    'concept:name': activity,
    'org:resource': resource,
    start_timestamp: at(start),
    'time:timestamp': at(end),
    ...rest,
  });
  return logOf(cases.map((events) => events.map(event)));
}

/** A value in which every number matches those near it. */
export function roughly(value) {
  if (typeof value === 'number') return expect.closeTo(value, 9);
  if (Array.isArray(value)) return value.map(roughly);
  return value?.constructor === Object
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, roughly(item)]))
    : value;
}
