import { inspect } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { fromArchive, sourceInMemory, toArchive } from '../../../framework/objects/archive.js';
import { Digests } from '../../../framework/objects/digest.js';
import { Wire } from '../../../framework/objects/wire.js';

class Box {
  static typeId = 'Box';
  constructor(content) {
    this.content = content;
  }
}
const source = { type: async () => Box };
const bytesOf = (data) => Buffer.concat(Array.from(toArchive('cache', data), (piece) => Buffer.from(piece)));

const open = (bytes, types) => fromArchive('cache', sourceInMemory('x', [bytes]), types);

const everything = { withBigInt: true, withDate: true, withMap: true, withSet: true, withTypedArray: true };
const key = fc.oneof(fc.constantFrom('$', '__proto__', 'value', 'constructor'), fc.string());
const data = fc.anything({ ...everything, key, stringUnit: 'binary', maxDepth: 3 });
const options = { seed: 3, numRuns: 300 };

test('any data comes back from an archive as it was', async () => {
  const survives = fc.asyncProperty(data, async (content) => {
    const copy = await open(bytesOf({ box: new Box(content) }), source);
    expect(copy.box).toBeInstanceOf(Box);
    expect(fc.stringify(copy.box.content)).toBe(fc.stringify(content));
  });
  await fc.assert(survives, options);
});

test('two values have one hash exactly if they print alike', () => {
  const small = fc.anything({
    ...everything,
    key,
    maxDepth: 1,
    maxKeys: 1,
    values: [fc.constantFrom(0, -0, '0', null, undefined, Number.NaN)],
  });
  const agrees = fc.property(small, small, (a, b) => {
    expect(new Digests().ofData(a) === new Digests().ofData(b)).toBe(fc.stringify(a) === fc.stringify(b));
  });
  fc.assert(agrees, options);
});

test('a part is stored once, and whether it is shared does not change the hash', () => {
  const part = () => new Box(new Uint8Array(10_000).fill(7));
  const shared = part();
  expect(new Digests().of(new Box([shared, shared]))).toBe(new Digests().of(new Box([part(), part()])));
  expect(bytesOf([shared, shared]).length).toBeLessThan(11_000);
});

test('a change to any byte of an archive, or a cut, is noticed', async () => {
  const bytes = bytesOf(new Box(Int16Array.of(1, 2)));
  for (let at = 0; at < bytes.length; at++) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 2;
    for (const damaged of [changed, bytes.subarray(0, at)]) await expect(open(damaged, source)).rejects.toThrow(/^x: /);
  }
});

test('a codec is told the stored version, and refuses a later one', async () => {
  const version = (number) =>
    class {
      static typeId = 'Versioned';
      static codec = { version: number, encode: () => 'data', decode: (stored, from) => ({ stored, from }) };
      number = number;
    };
  const bytes = bytesOf(new (version(2))());
  expect(await open(bytes, { type: async () => version(3) })).toEqual({ stored: 'data', from: 2 });
  await expect(open(bytes, { type: async () => version(1) })).rejects.toThrow(/version 2.*Upgrade/);
});

test('an object that goes to a worker and back is the same object, wherever it lies', async () => {
  const [host, worker] = [new Wire(source, 'host'), new Wire(source, 'worker')];
  const send = (from, to, value) => to.unpack(deserialize(serialize(from.pack(value))));
  const box = new Box(new Map([['inner', new Box(1)]]));
  const there = await send(host, worker, { box });
  expect(there.box.content.get('inner')).toBeInstanceOf(Box);
  const back = await send(worker, host, new Box(new Set([there.box])));
  expect([...back.content][0]).toBe(box);
});

test.each([
  [() => {}, 'a function'],
  [/x/, 'an instance of RegExp'],
  [new (class Unnamed extends Box {})(1), 'Unnamed needs a static typeId'],
])('what would not arrive whole is refused: %p', (content, problem) => {
  expect(() => bytesOf(new Box(content))).toThrow(problem);
  expect(() => new Wire(source, 'host').pack(new Box(content))).toThrow(problem);
});

test('a constant crosses by value, in shared memory, and is not sent as data', async () => {
  class Shelf extends Box {
    static typeId = 'Shelf';
    static codec = {
      version: 1,
      constants: ({ content }) => [content],
      encode: ({ content }) => ({ content }),
      decode: ({ content }) => new Shelf(content),
    };
  }
  const shelves = Array.from({ length: 9 }, (_, index) => new Shelf([{ index, at: new Date(index), big: 2n ** 70n }]));
  const packed = new Wire(source, 'host').pack(shelves);
  expect(packed.objects.filter(({ bytes }) => bytes?.buffer instanceof SharedArrayBuffer)).toHaveLength(9);
  // Only the last few are still known here, so the others are read from their bytes.
  const there = await new Wire({ type: async () => Shelf }, 'worker').unpack(packed);
  expect(there[0].content).not.toBe(shelves[0].content);
  expect(inspect(there, { depth: 5 })).toBe(inspect(shelves, { depth: 5 }));
});
