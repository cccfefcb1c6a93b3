import { silenceLabels } from 'sluice-pm/plugins/nets';
import { readXml } from 'sluice-pm/plugins/xml';
import { NetBuilder, withStochasticMap } from 'sluice-pm/sdk';
import { readPnml } from '../../../../plugins/formats/pnml/read-pnml.js';
import { toPnml } from '../../../../plugins/formats/pnml/write-pnml.js';
import { memoryFile } from '../../../support/input-file.js';
import { randomNet, seeds, wordsOfNet } from '../../../support/models.js';

const parse = async (xml: string, warnings: string[] = []) =>
  readPnml(await readXml(memoryFile(xml, 'net.pnml')), (message) => warnings.push(message));
const read = (content: string, warnings?: string[]) => parse(`<pnml><net id="n">${content}</net></pnml>`, warnings);
const named = (name: string) => `<name><text>${name}</text></name>`;
const step = (from: string, id: string, to: string, inside = named(id), arc = '') =>
  `<transition id="${id}">${inside}</transition><arc source="${from}" target="${id}">${arc}</arc><arc source="${id}" target="${to}"/>`;
const ends = '<place id="i"/><place id="o"/>';

test('random nets survive a round trip', async () => {
  for (const seed of seeds(100))
    expect((await parse(toPnml(randomNet(seed)))).toJSON()).toEqual(randomNet(seed).toJSON());
});

test('odd labels, stochastic data and an empty final marking survive a round trip', async () => {
  const builder = new NetBuilder();
  builder.connect([builder.addPlace('arc1')], '\n <b>"a" & b\n', [], 't');
  const delay = { distribution: 'normal', parameters: [60, 1.5] };
  const plain = builder.markInitial('arc1', 3).requireFinal().build();
  const net = withStochasticMap(plain, new Map([['t', { weight: 0.25, priority: 1, delay }]]));
  expect((await parse(toPnml(net))).toJSON()).toEqual(net.toJSON());
});

test('a workflow net without markings starts in its source and ends in its sink', async () => {
  const empty = '<finalmarkings><marking><place idref="o"><text>0</text></place></marking></finalmarkings>';
  for (const final of ['', empty]) {
    expect((await read(ends + step('i', 'a', 'o') + final)).toJSON()).toMatchObject({
      initial: { i: 1 },
      final: { o: 1 },
    });
  }
});

test.each([
  [`${named('t')}<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>`, null],
  [`${named('t')}<toolspecific tool="ProM" version="5.2"/>`, null],
  [
    `${named('a\\ncomplete')}<toolspecific tool="ProM" version="5.2"><logevent><name>a</name></logevent></toolspecific>`,
    'a',
  ],
  [named('\n   pay \n  '), 'pay'],
  ['<name><value>pay</value></name>', 'pay'],
  ['', 't'],
])('the label of %s is %s', async (inside, label) => {
  expect((await read(ends + step('i', 't', 'o', inside))).transitions[0].label).toBe(label);
});

test('the user can declare labels silent', async () => {
  const warnings: string[] = [];
  const net = await read(ends + step('i', 'tau 1', 'o') + step('i', 'a', 'o'));
  expect(
    wordsOfNet(
      silenceLabels(net, ['tau*', 'b'], (text) => warnings.push(text)),
      2,
    ),
  ).toEqual(['', 'a']);
  expect(warnings).toEqual(['No transition has the label "b".']);
});

test.each(['<text>2</text>', '<value>Default,2</value>', '<value>Default,2,Red,0</value>'])(
  '%s weighs 2',
  async (text) => {
    expect((await read(ends + step('i', 'a', 'o', '', `<inscription>${text}</inscription>`))).arcs()[0].weight).toBe(2);
  },
);

test.each([
  ['<arctype><text>reset</text></arctype>', 'a reset arc'],
  ['<type value="inhibition"/>', 'an inhibitor arc'],
  ['<type><text>INHIBITOR</text></type>', 'an inhibitor arc'],
  ['<toolspecific tool="x"><resetArc/></toolspecific>', 'a reset arc'],
  ['<toolspecific tool="x"><property key="inhibitor">true</property></toolspecific>', 'an inhibitor arc'],
  ['<type value="transport"/>', 'a "transport" arc'],
  ['<inscription><value>Default,1,Red,1</value></inscription>', 'coloured tokens'],
  ['<hlinscription><text>x</text></hlinscription>', 'coloured tokens'],
  ['<inscription><text>1.5</text></inscription>', 'whole number'],
])('an arc with %s is refused', async (inside, message) => {
  await expect(read(ends + step('i', 'a', 'o', '', inside))).rejects.toThrow(message);
});

test('a node may be called reset, and an arc may say that it is no inhibitor', async () => {
  const net = await read(
    ends + step('i', 'reset', 'o', '', '<toolspecific><inhibitor>false</inhibitor></toolspecific>'),
  );
  expect(net.arcs()).toHaveLength(2);
});

test('a subpage replaces its transition, and references join pages', async () => {
  const sub = `<page id="s"><net>${ends}<place id="m"/>${step('i', 'a', 'm')}</net></page>`;
  const other = `<page id="p"><referencePlace id="r" ref="m"/>${step('r', 'b', 'o')}</page>`;
  expect(wordsOfNet(await read(ends + step('i', 's', 'o') + sub + other), 3)).toEqual(['ab']);
});

test('each of several final markings ends a run', async () => {
  const marking = (id: string) => `<marking><place idref="${id}"><text>1</text></place></marking>`;
  const finals = `<finalmarkings>${marking('o')}${marking('q')}</finalmarkings>`;
  const net = await read(`${ends}<place id="q"/>${step('i', 'a', 'o')}${step('i', 'b', 'q')}${finals}`);
  expect(wordsOfNet(net, 2)).toEqual(['a', 'b']);
});

test('an ignored guard gets a warning', async () => {
  const warnings: string[] = [];
  await read(ends + step('i', 'a', 'o').replace('id="a"', 'id="a" guard="x &gt; 1"'), warnings);
  expect(warnings).toEqual([expect.stringContaining('guards of 1')]);
});

test('an arc to nowhere is named with its line', async () => {
  await expect(read(`${ends}\n${step('i', 'a', 'x')}`)).rejects.toThrow(/net.pnml, line 2: .*"x"/);
});
