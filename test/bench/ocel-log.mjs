// Generates an object-centric log of orders, items and packages, as OCEL 2.0 JSON.
import { closeSync, openSync, writeSync } from 'node:fs';

/** Writes at least `events` events. An order has one to four items, which are picked singly and packed together. */
export function writeOrders(path, events) {
  let seed = 1;
  const below = (bound) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % bound;
  };
  const [objects, lines] = [[], []];
  const initial = (name, value) => ({ name, value: String(value), time: '1970-01-01T00:00:00Z' });
  const related = (ids, qualifier) => ids.map((objectId) => ({ objectId, qualifier }));
  for (let number = 0; lines.length < events; number++) {
    const [order, pack] = [`order-${number}`, `package-${number}`];
    const items = Array.from({ length: 1 + below(4) }, (_, at) => `item-${number}-${at}`);
    const add = (id, type, attributes, relationships = []) =>
      objects.push(JSON.stringify({ id, type, attributes, relationships }));
    add(order, 'order', [initial('price', below(100_000) / 100)], related(items, 'contains'));
    add(pack, 'package', []);
    for (const item of items) add(item, 'item', [initial('colour', ['red', 'green', 'blue'][below(3)])]);
    let time = Date.UTC(2024, 0, 1) + number * 60_000;
    const happen = (type, ids) => {
      time += 1000 * (1 + below(50_000));
      const attributes = [{ name: 'clerk', value: `clerk ${below(40)}` }];
      lines.push(
        JSON.stringify({
          id: `e${lines.length}`,
          type,
          time: new Date(time).toISOString(),
          attributes,
          relationships: related(ids, 'concerns'),
        }),
      );
    };
    happen('place order', [order, ...items]);
    happen('confirm order', [order]);
    for (const item of items)
      for (const type of below(5) ? ['pick item'] : ['reorder item', 'pick item']) happen(type, [item]);
    happen('pack', [pack, ...items]);
    for (const type of below(8) ? ['send', 'deliver'] : ['send', 'send', 'deliver']) happen(type, [pack]);
    for (const type of below(4) ? ['pay'] : ['remind', 'pay']) happen(type, [order]);
  }
  const typeOf = (name, key, type) => ({ name, attributes: key ? [{ name: key, type }] : [] });
  const activities = [
    'place order',
    'confirm order',
    'reorder item',
    'pick item',
    'pack',
    'send',
    'deliver',
    'remind',
    'pay',
  ];
  const head = {
    objectTypes: [typeOf('order', 'price', 'float'), typeOf('package'), typeOf('item', 'colour', 'string')],
    eventTypes: activities.map((name) => typeOf(name, 'clerk', 'string')),
  };
  const file = openSync(path, 'w');
  writeSync(file, JSON.stringify(head).slice(0, -1));
  for (const [name, entries] of Object.entries({ objects, events: lines })) {
    writeSync(file, `,\n"${name}": [\n`);
    for (let at = 0; at < entries.length; at += 10_000)
      writeSync(file, (at > 0 ? ',\n' : '') + entries.slice(at, at + 10_000).join(',\n'));
    writeSync(file, ']');
  }
  writeSync(file, '}\n');
  closeSync(file);
}
