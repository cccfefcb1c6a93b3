import {
  AttributeDraft,
  Concept,
  Cost,
  ExtendedEvent,
  Identity,
  Lifecycle,
  logOf,
  Micro,
  Semantic,
} from 'sluice-pm/sdk';

test('an edit gives a new log, and leaves the rows and the log that it does not touch', () => {
  const log = logOf([
    [{ n: 1, m: 1 }],
    [
      { n: 2, m: 2 },
      { n: 3, m: 3 },
    ],
    [{ n: 4, m: 4 }],
  ]).selectCases([2, 1]);
  const edited = log.edit({
    event(draft) {
      if (draft.get('n') === 2) draft.set('n', undefined);
      if (draft.get('m') === 3) draft.name = 'x';
    },
    log: (draft) => Concept.name.set(draft, 'Edited'),
  });
  const rows = (each) => [...each.cases()].flatMap(({ events }) => events.map(({ attributes }) => attributes));
  expect(rows(edited)).toEqual([{ n: 4, m: 4 }, { m: 2 }, { n: 3, m: 3, 'concept:name': 'x' }]);
  expect(rows(edited.selectCases([1]).filterEvents((index) => index === 1))).toEqual([
    { n: 3, m: 3, 'concept:name': 'x' },
  ]);
  expect(rows(log)[1]).toEqual({ n: 2, m: 2 });
  expect([Concept.name.get(edited), Concept.name.get(log)]).toEqual(['Edited', undefined]);
});

test('cases are found by id and by index', () => {
  const log = logOf(['a', 'bc']).selectCases([1, 0]);
  expect([log.caseById('1').index, log.caseAt(0).id, log.caseById('3')]).toEqual([1, '2', undefined]);
});

test('values are set and read at paths of keys, which are made where they are missing', () => {
  const draft = new AttributeDraft();
  const amounts = [
    [['a'], 10],
    [['a', 'b'], 20],
    [['a', 'c'], 30],
    [['b'], 15],
  ];
  draft.set('b', 7);
  Cost.amount.setValues(draft, amounts);
  expect(Cost.amount.nestedValues(draft).sort()).toEqual(amounts.toSorted());
  expect(Object.fromEntries(Cost.amount.values(draft))).toEqual({ a: 10, b: 15 });
  expect(draft.attribute('a')).toMatchObject({ type: 'string', value: '' });
  expect(draft.attribute('b')).toEqual({
    key: 'b',
    type: 'int',
    value: 7,
    children: [{ key: 'cost:amount', type: 'float', value: 15 }],
  });
  expect(Cost.amount.get(draft.attribute('b'))).toBe(15);
});

test('fields have the types and ranges of their extensions', () => {
  const draft = new AttributeDraft();
  Identity.id.set(draft, 'x');
  Micro.level.set(draft, 1);
  Cost.total.set(draft, 3);
  expect(draft.allAttributes().map(({ type }) => type)).toEqual(['id', 'int', 'float']);
  expect(() => Micro.level.set(draft, 0)).toThrow(/at least 1/);
  expect(() => Micro.length.set(draft, 1.5)).toThrow(/whole/);
  Micro.level.set(draft, undefined);
  expect(Micro.level.get(draft)).toBeUndefined();
  Semantic.modelReferences.set(draft, ['urn:a b', 'plain']);
  expect(draft.get('semantic:modelReference')).toBe('urn:a%20b plain');
  expect(Semantic.modelReferenceUris.get(draft).map(String)).toEqual(['urn:a%20b']);
  expect(Lifecycle.usesStandardModel(draft)).toBe(false);
  Lifecycle.model.set(draft, 'standard');
  expect(Lifecycle.usesStandardModel(draft)).toBe(true);
});

test('the extended event joins the extensions, and its clone is another event', () => {
  const event = new ExtendedEvent(logOf([[{ 'concept:name': 'a', 'lifecycle:transition': 'COMPLETE' }]]).eventAt(0));
  Object.assign(event, { role: 'clerk', timestamp: new Date(5), id: 'one' });
  expect([event.name, event.standardTransition, event.get('org:role'), event.timestamp]).toEqual([
    'a',
    'complete',
    'clerk',
    new Date(5),
  ]);
  expect(event.extensions.map(({ prefix }) => prefix)).toEqual(['concept', 'time', 'lifecycle', 'org', 'identity']);
  const clone = event.clone('two');
  clone.transition = 'paused';
  expect([clone.id, clone.role, clone.standardTransition, event.id, event.transition]).toEqual([
    'two',
    'clerk',
    'unknown',
    'one',
    'COMPLETE',
  ]);
});
