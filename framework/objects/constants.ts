// Plain data that never changes is serialised once, and each thread reads it once, however often it crosses between them.
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';

/** Its bytes lie in shared memory, so that sending it copies nothing. */
export interface Constant {
  readonly key: string;
  readonly bytes: Uint8Array;
}

const MOST_KEPT = 4;
const forms = new WeakMap<object, Constant>();
/** From the least recently used on. */
const values = new Map<string, object>();

export function constantOf(value: object): Constant {
  let constant = forms.get(value);
  if (!constant) {
    const serialised = serialize(value);
    constant = { key: randomUUID(), bytes: new Uint8Array(new SharedArrayBuffer(serialised.length)) };
    constant.bytes.set(serialised);
  }
  keep(constant, value);
  return constant;
}

export function valueOfConstant(constant: Constant): object {
  const value: object = values.get(constant.key) ?? deserialize(constant.bytes);
  keep(constant, value);
  return value;
}

function keep(constant: Constant, value: object): void {
  forms.set(value, constant);
  values.delete(constant.key);
  values.set(constant.key, value);
  for (const key of [...values.keys()].slice(0, -MOST_KEPT)) values.delete(key);
}
