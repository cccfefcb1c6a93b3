import { unmonitored } from 'sluice-pm/sdk';
import { findExecutions } from '../../../plugins/object-centric/analysis/executions.js';
import { ObjectHistory } from '../../../plugins/object-centric/analysis/history.js';
import { objectMap } from '../../../plugins/object-centric/analysis/map.js';
import { type Shape, shapeKey } from '../../../plugins/object-centric/analysis/shape.js';
import { OcelSummary } from '../../../plugins/object-centric/analysis/summary.js';
import { objectWaits } from '../../../plugins/object-centric/analysis/waits.js';
import { flatten } from '../../../plugins/object-centric/log/flatten.js';
import { IdIndex } from '../../../plugins/object-centric/log/id-index.js';
import { filterOcel } from '../../../plugins/object-centric/log/restrict.js';
import { folderWith, hostIn } from '../../support/command.js';
import { diceOf, seeds, wordsOfNet } from '../../support/models.js';
import { documentOf, hour, ocelOf, randomOcel } from './ocel-files.js';

test('the summary, flattening and the map agree with a direct reading of the file', async () => {
  for (const seed of seeds(60)) {
    const { events, objects } = randomOcel(seed);
    const ocel = await ocelOf(randomOcel(seed));
    const historyOf = (id: string) =>
      events
        .filter(({ relationships }) => relationships.some(({ objectId }) => objectId === id))
        .sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
    expect(new OcelSummary(ocel).relations).toBe(objects.flatMap(({ id }) => historyOf(id)).length);

    const orders = objects.filter(({ type, id }) => type === 'order' && historyOf(id).length > 0);
    const { log, dropped } = flatten(ocel, 'order');
    expect([...log.cases()].map((each) => [each.id, each.events.map((event) => event.get('ocel:eid'))])).toEqual(
      orders.map(({ id }) => [id, historyOf(id).map((event) => event.id)]),
    );
    expect(dropped).toBe(events.length - new Set(orders.flatMap(({ id }) => historyOf(id))).size);

    const steps = objects.flatMap(({ id, type }) =>
      historyOf(id).flatMap((to, at, all) =>
        at === 0
          ? []
          : {
              id,
              key: [type, all[at - 1].type, to.type].join(),
              seconds: (Date.parse(to.time) - Date.parse(all[at - 1].time)) / 1000,
            },
      ),
    );
    const { edges } = objectMap(ocel);
    expect(edges).toHaveLength(new Set(steps.map(({ key }) => key)).size);
    for (const { type, from, to, ...figures } of edges) {
      const own = steps.filter(({ key }) => key === [type, from, to].join());
      const meanSeconds = expect.closeTo(own.reduce((sum, { seconds }) => sum + seconds, 0) / own.length);
      expect(figures).toEqual({ count: own.length, objects: new Set(own.map(({ id }) => id)).size, meanSeconds });
    }
  }
});

/** An event is an activity and its objects, an hour after the one before. An id's first letter is its type. */
function story(...events: string[]) {
  const ids = [...new Set(events.flatMap((event) => event.split(' ').slice(1)))];
  return {
    objects: ids.map((id) => ({
      id,
      type: id[0],
      attributes: id[0] === 'o' ? [{ name: 'price', value: Number(id[1]) }] : [],
    })),
    events: events.map((event, at) => {
      const [type, ...related] = event.split(' ');
      return { id: `e${at}`, type, time: hour(at), relationships: related.map((objectId) => ({ objectId })) };
    }),
  };
}

const ORDERS = story(
  ...['place o1 i1 i2', 'pick i1', 'pick i2', 'ship o1 i1 i2'],
  ...['place o2 i3 i4', 'pick i4', 'pick i3', 'ship o2 i4 i3'],
  ...['place o3 i5', 'pick i5', 'ship o3 i5'],
);

test.each([
  [{ types: ['o'] }, 'e0 e3 e4 e7 e8 e10', 'o1 o2 o3'],
  [{ activities: ['place', 'ship'], keep: false }, 'e1 e2 e5 e6 e9', 'i1 i2 i3 i4 i5'],
  [{ from: hour(8), to: hour(10) }, 'e8 e9', 'o3 i5'],
  [{ attribute: 'price', min: 3, activities: ['ship'] }, 'e3 e7 e10', 'i1 i2 i3 i4 o3 i5'],
])('the filter %j keeps what it says', async (filter, eventIds, objectIds) => {
  const { events, objects } = documentOf(filterOcel(await ocelOf(ORDERS), { keep: true, ...filter }));
  expect([events, objects].map((all) => all.map(({ id }) => id).join(' '))).toEqual([eventIds, objectIds]);
  expect(
    events.flatMap(({ relationships }) => relationships).every(({ objectId }) => objectIds.includes(objectId)),
  ).toBe(true);
});

test("an object's history has its events and their other objects", async () => {
  expect(new ObjectHistory(await ocelOf(ORDERS), 'i5').events).toMatchObject([
    { activity: 'place', objects: ['o3'] },
    { objects: [] },
    { activity: 'ship' },
  ]);
});

test('shipping waits from the placing of the order to the picking of its last item', async () => {
  expect(objectWaits(await ocelOf(ORDERS)).rows).toEqual([
    {
      activity: 'ship',
      events: 3,
      meanSeconds: (5 * 3600) / 3,
      maxSeconds: 7200,
      afterSeconds: 3600,
      lastType: 'i',
      lastShare: 1,
    },
  ]);
});

test('the net has variable arcs where an event takes several objects', async () => {
  const host = await hostIn(folderWith({ 'x.jsonocel': JSON.stringify(ORDERS) }));
  const { ocel } = await host.run('read', { file: 'x.jsonocel' });
  const { types } = (await host.run('oc-net', { ocel })).net;
  expect(types.map(({ type, variable, fitness, net }) => [type, variable, fitness, wordsOfNet(net, 20)])).toEqual([
    ['o', [], 1, ['placeship']],
    ['i', ['place', 'ship'], 1, ['placepickship']],
  ]);
});

test('executions that differ only in ids and in the order of independent events are one variant', async () => {
  const { executions, variants } = findExecutions(await ocelOf(ORDERS), 'o');
  expect(executions.map(({ variant }) => variant)).toEqual([1, 1, 2]);
  expect(variants[0]).toMatchObject({ types: { o: 1, i: 2 }, events: 4, meanSeconds: 3 * 3600 });
});

test('an execution stops at the nearest objects of each type', async () => {
  const ocel = await ocelOf(story('place o1 i1', 'place o2 i2', 'pack p1 i1 i2'));
  expect(findExecutions(ocel, 'o').variants).toMatchObject([{ executions: 2, types: { o: 1, i: 1, p: 1 }, events: 2 }]);
});

const permutations = (items: number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));

test('two shapes have one key exactly if some order of their objects spells them alike', () => {
  const keys = new Map<string, string>();
  for (const seed of seeds(1500)) {
    const dice = diceOf(seed);
    const shape: Shape = {
      activities: [0, 0, 0, dice(2)],
      objects: seeds(4).map(() => ({ type: 0, events: [0, 1, 2, 3].filter(() => dice(2)) })),
    };
    const spellings = permutations(seeds(4)).map((order) => {
      const seen = [...new Set(order.flatMap((object) => shape.objects[object].events))];
      return order
        .map((object) =>
          shape.objects[object].events.map((event) => `${seen.indexOf(event)}.${shape.activities[event]}`),
        )
        .join(' ');
    });
    const [smallest, key] = [spellings.sort()[0], shapeKey(shape, unmonitored)];
    expect(keys.get(smallest) ?? key).toBe(key);
    keys.set(smallest, key);
  }
  expect(new Set(keys.values()).size).toBe(keys.size);
  expect(keys.size).toBeLessThan(1200);
});

test('the index of ids numbers them as a Map does', () => {
  const [index, map, dice] = [new IdIndex(), new Map<string, number>(), diceOf(3)];
  const ids = Array.from({ length: 20_000 }, () => `${'é😀'.slice(0, dice(4))}${dice(5000) || ''}`);
  expect(ids.map((id) => index.add(id))).toEqual(ids.map((id) => map.get(id) ?? map.set(id, map.size).size - 1));
  expect(seeds(index.size).map((number) => index.idAt(number))).toEqual([...map.keys()]);
  expect(index.find('none')).toBe(-1);
});
