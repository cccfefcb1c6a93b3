import { encode } from '../../../framework/objects/codec.js';

class Box {
  static typeId = 'test.Box';
  #content = 1;
  get content() {
    return this.#content;
  }
}
class Crate extends Box {
  static override typeId = 'test.Crate';
}

test.each([Box, Crate])('private fields without a codec are refused, not lost', (Type) => {
  expect(() => encode(Type, new Type())).toThrow(/#private fields of test\.\w+.*codec/s);
});
