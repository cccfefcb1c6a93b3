import { ProcessTree, treeToNet } from 'sluice-pm/sdk';
import { readTpn } from '../../../../plugins/formats/tpn/read-tpn.js';
import { toTpn } from '../../../../plugins/formats/tpn/write-tpn.js';
import { randomNet, randomTree, seeds, wordsOfNet, wordsOfTree } from '../../../support/models.js';

const labels = (text: string) => readTpn(text, 'a.tpn').transitions.map(({ label }) => label);

test('the language of random trees, and the arcs of random nets, survive a round trip', () => {
  for (const seed of seeds(150)) {
    expect(wordsOfNet(readTpn(toTpn(treeToNet(randomTree(seed))), 'a.tpn'), 4)).toEqual(
      wordsOfTree(randomTree(seed), 4),
    );
    expect(readTpn(toTpn(randomNet(seed)), 'a.tpn').arcs()).toEqual(randomNet(seed).arcs());
  }
});

test('odd labels survive a round trip', () => {
  const names = ['say "hi"; now', 'a\\ncomplete', 'in', '-- x', 'back\\'];
  expect(labels(toTpn(treeToNet(ProcessTree.of('sequence', names))))).toEqual(names);
});

test("Woflan's bare names and ProM 5's events are labels", () => {
  expect(labels('-- note\nplace p#1 init 1; place o;\ntrans t in p#1 out o, o;')).toEqual(['t']);
  expect(
    labels('place "i"; trans "t"~"pay\\ncomplete" in "i"; trans "u" in "i"; trans "v"~"v\\n$invisible$";'),
  ).toEqual(['pay', null, null]);
});

test.each([
  ['place i;\ntrans t in x;', 'line 2: place x is not declared'],
  ['place i;\r\nplace "o', 'line 2: this quote is never closed'],
  ['place i init many;', 'expected a number of tokens'],
  ['place i;\ntrans t in i', 'line 2: the file ends'],
])('%j is refused with its line', (text, message) => {
  expect(() => readTpn(text, 'a.tpn')).toThrow(message);
});
