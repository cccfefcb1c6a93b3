/** A read-only array whose rows are made when they are read, so that millions can be written in little memory. */
export function lazyRows<Row>(length: number, rowAt: (index: number) => Row): readonly Row[] {
  const indexOf = (key: string | symbol): number =>
    typeof key === 'string' && /^\d+$/.test(key) && Number(key) < length ? Number(key) : -1;
  return new Proxy<Row[]>([], {
    has: (target, key) => indexOf(key) >= 0 || key in target,
    get: (target, key) =>
      key === 'length' ? length : indexOf(key) >= 0 ? rowAt(Number(key)) : Reflect.get(target, key),
  });
}
