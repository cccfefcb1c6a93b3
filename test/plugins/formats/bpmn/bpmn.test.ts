import { jest } from '@jest/globals';
import { checkSoundness } from 'sluice-pm/plugins/verification';
import { readXml } from 'sluice-pm/plugins/xml';
import { NetBuilder, netToTree, ProcessTree } from 'sluice-pm/sdk';
import { readBpmn } from '../../../../plugins/formats/bpmn/read-bpmn.js';
import { toBpmn } from '../../../../plugins/formats/bpmn/write-bpmn.js';
import { memoryFile } from '../../../support/input-file.js';
import { markingsOf, netOf, randomNet, randomTree, seeds, wordsOfNet, wordsOfTree } from '../../../support/models.js';

const documentOf = (content: string) =>
  `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL" id="all">${content}</definitions>`;
const read = (content: string) => readBpmn(memoryFile(documentOf(`<process id="p">${content}</process>`), 'a.bpmn'));
const words = async (content: string) => wordsOfNet(await read(content), 4);
const tasks = (names: string) => [...names].map((name) => `<task id="${name}" name="${name}"/>`).join('');
const flows = (...pairs: string[]) =>
  pairs.map((pair) => `<sequenceFlow id="f_${pair}" sourceRef="${pair[0]}" targetRef="${pair[1]}"/>`).join('');
const ends = '<startEvent id="S"/><endEvent id="E"/>';

/** Every node has a shape of its own, and every flow a line that starts at its source. */
async function expectLaidOut(xml: string): Promise<void> {
  const root = await readXml(memoryFile(xml));
  const plane = root.first('BPMNDiagram')?.first('BPMNPlane');
  const drawn = plane?.children.filter((part) => part.first('Bounds') || part.all('waypoint').length > 1);
  expect(drawn?.map(({ attributes }) => attributes.bpmnElement).sort()).toEqual(
    root
      .first('process')
      ?.children.map(({ attributes }) => attributes.id)
      .sort(),
  );
  const corners = plane?.all('BPMNShape').map((shape) => JSON.stringify(shape.first('Bounds')?.attributes));
  expect(new Set(corners).size).toBe(corners?.length);
  const partOf = (id?: string) => plane?.children.find(({ attributes }) => attributes.bpmnElement === id);
  for (const { attributes: flow } of root.first('process')?.all('sequenceFlow') ?? []) {
    const [box, start] = [partOf(flow.sourceRef)?.first('Bounds'), partOf(flow.id)?.first('waypoint')];
    const offset = Number(start?.attributes.x) - Number(box?.attributes.x);
    expect(offset > -3 && offset < Number(box?.attributes.width) + 3).toBe(true);
  }
}

test('random trees keep their language and stay sound, and every element is drawn', async () => {
  for (const tree of seeds(60).map((seed) => randomTree(seed, { leaves: 8 }))) {
    const xml = await toBpmn(tree);
    const net = await readBpmn(memoryFile(xml));
    expect([wordsOfNet(net, 4), checkSoundness(net).status]).toEqual([wordsOfTree(tree, 4), 'holds']);
    await expectLaidOut(xml);
  }
});

test('random nets keep their language, or the export warns', async () => {
  // A flow that joins two concurrent branches keeps a net from being written as its tree.
  const concurrent = seeds(40).map((seed) => {
    const builder = new NetBuilder(netOf('i a p,q', 'p b r,s', 'q,s c t', 'r d u', 't,u e o'));
    const inner = randomTree(seed, { leaves: 3 }).bottomUp();
    for (const [at, place] of ['p', 'q', 'r'].entries())
      if (inner[at]?.label) builder.connect([place], inner[at].label, [place]);
    return builder.build();
  });
  expect(concurrent.every((net) => !netToTree(net) && checkSoundness(net).status === 'holds')).toBe(true);
  const random = seeds(250)
    .map(randomNet)
    .filter((net) => net.arcs().every(({ weight }) => weight === 1) && markingsOf(net));
  let compared = 0;
  for (const net of [...concurrent.slice(0, 12), ...random]) {
    const warnings: string[] = [];
    const sound = checkSoundness(net).status === 'holds';
    const xml = await toBpmn(net, true, (warning) => warnings.push(warning)).catch((error) => {
      if (sound) throw error;
    });
    if (sound) expect(warnings).toEqual([]);
    if (!xml || warnings.length > 0) continue;
    const copy = await readBpmn(memoryFile(xml));
    if (!markingsOf(copy)) continue;
    compared++;
    expect(wordsOfNet(copy, 6)).toEqual(wordsOfNet(net, 6));
    await expectLaidOut(xml);
  }
  expect(compared).toBeGreaterThan(20);
});

test.each([[['i a o,p', 'p b o', 'i c o']], [['i a p,q', 'p b o', 'q c o']]])(
  '%j is written with a warning',
  async (rules) => {
    const warn = jest.fn();
    await toBpmn(netOf(...rules), false, warn);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('not sound')]]);
  },
);

test('a control character in a name is replaced, with a warning', async () => {
  const warn = jest.fn();
  const net = await readBpmn(memoryFile(await toBpmn(ProcessTree.leaf('a\u0001'), false, warn)));
  expect([net.transitions[0].label, warn.mock.calls.length]).toEqual(['a\uFFFD', 1]);
});

test('markup in a name stays text', async () => {
  const name = '<b a="1">R&D</b> id="x" 東京';
  expect((await readBpmn(memoryFile(await toBpmn(ProcessTree.leaf(name))))).transitions[0].label).toBe(name);
});

test('weights and non-free choices are refused by name', async () => {
  await expect(toBpmn(netOf('i a p,p', 'p,p b o'))).rejects.toThrow('arc weight');
  await expect(toBpmn(netOf('i a p,q', 'i b p,r', 'p,q c o', 'p,r d o'))).rejects.toThrow(
    'non-free choice at place "p"',
  );
});

test('flows out of a task run in parallel, and may end apart', async () => {
  expect(await words(ends + tasks('abc') + flows('Sa', 'ab', 'ac', 'bE', 'cE'))).toEqual(['abc', 'acb']);
});

test('a process needs no start or end event, and ids need not be XML names', async () => {
  expect(await words(tasks('1ü') + flows('1ü'))).toEqual(['1ü']);
});

test('a default flow is taken only when no conditional one is', async () => {
  const gateways = '<inclusiveGateway id="O" default="f_Oc"/><inclusiveGateway id="J"/>';
  expect(await words(ends + gateways + tasks('abc') + flows('SO', 'Oa', 'Ob', 'Oc', 'aJ', 'bJ', 'cJ', 'JE'))).toEqual([
    'a',
    'ab',
    'b',
    'ba',
    'c',
  ]);
});

test('subprocesses, loops and links are followed', async () => {
  const sub = `<subProcess id="U"><standardLoopCharacteristics testBefore="true"/>${tasks('ab')}${flows('ab')}</subProcess>`;
  const link = (tag: string, id: string) => `<${tag} id="${id}"><linkEventDefinition name="on"/></${tag}>`;
  const links = link('intermediateThrowEvent', 'T') + link('intermediateCatchEvent', 'C');
  expect(await words(ends + sub + links + tasks('c') + flows('SU', 'UT', 'Cc', 'cE'))).toEqual(['abc', 'c']);
});

const gateways = (kind: string, ids: string) => [...ids].map((id) => `<${kind}Gateway id="${id}"/>`).join('');
const boundary = (on: string, more = '', inner = '') =>
  `<boundaryEvent id="B" attachedToRef="${on}" ${more}>${inner}</boundaryEvent>`;
const ERROR = '<errorEventDefinition/>';

test.each([
  ['an interrupting boundary event', tasks('abc') + boundary('a') + flows('ab', 'Bc'), 'ab ac'],
  [
    'a boundary event beside its task',
    tasks('abc') + boundary('a', 'cancelActivity="false"') + flows('ab', 'Bc'),
    'ab abc acb',
  ],
  ['a multi-instance task', '<task id="a" name="a"><multiInstanceLoopCharacteristics/></task>', 'a aa aaa aaaa'],
  [
    'an error that cancels a subprocess',
    `<subProcess id="U">${tasks('ab')}<endEvent id="X">${ERROR}</endEvent>${flows('aX')}</subProcess>${boundary('U', '', ERROR)}${tasks('cd')}${flows('Uc', 'Bd')}`,
    'abd ad bad',
  ],
  [
    'a subprocess whose branches end apart',
    `<subProcess id="U">${tasks('ab')}</subProcess>${tasks('c')}${flows('Uc')}`,
    'abc bac',
  ],
  [
    'an inclusive join after a choice',
    gateways('exclusive', 'X') + gateways('inclusive', 'J') + tasks('abc') + flows('Xa', 'Xb', 'aJ', 'bJ', 'Jc'),
    'ac bc',
  ],
  ['an inclusive join after a fork', gateways('inclusive', 'J') + tasks('abc') + flows('aJ', 'bJ', 'Jc'), 'abc bac'],
  [
    'an inclusive join for which a branch may leave',
    gateways('exclusive', 'X') +
      gateways('inclusive', 'J') +
      ends +
      tasks('abc') +
      flows('Sa', 'Sb', 'aJ', 'bX', 'XJ', 'XE', 'Jc'),
    'abc bac',
  ],
  [
    'a fork that an inclusive branch does not join',
    gateways('inclusive', 'OJ') +
      gateways('parallel', 'P') +
      gateways('exclusive', 'M') +
      tasks('abcd') +
      flows('OP', 'Pa', 'Pb', 'aM', 'bM', 'MJ', 'Oc', 'cJ', 'Jd'),
    'abdd adbd badd bdad cd',
  ],
])('%s has the traces that BPMN gives it', async (_, content, expected) => {
  expect(await words(content)).toEqual(expected.split(' '));
});

test('a reference with a prefix is followed', async () => {
  const end = '<endEvent id="E"><eventDefinitionRef>tns:T</eventDefinitionRef></endEvent>';
  const file = documentOf(
    `<terminateEventDefinition id="T"/><process id="p">${tasks('ab')}${end}${flows('aE')}</process>`,
  );
  expect(wordsOfNet(await readBpmn(memoryFile(file)), 4)).toEqual(['a', 'ab', 'ba']);
});

test('an approximation is named', async () => {
  const warn = jest.fn();
  await readBpmn(memoryFile(documentOf(`<process id="p">${tasks('a')}${boundary('a', 'name="late"')}</process>`)), {
    warn,
  });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('approximated ("late")')]]);
});

test.each([
  ['<sequenceFlow id="x"/>', '"x" on line 2'],
  ['<sequenceFlow id="x" sourceRef="a"/>', '"x" from "a" on line 2'],
  ['<sequenceFlow id="x" name="no" sourceRef="" targetRef="b"/>', '"no" to "b" on line 2'],
  ['<sequenceFlow id="x" sourceRef="a" targetRef="gone"/>', '"x" from "a" on line 2'],
  ['<sequenceFlow id="x" sourceRef="a" targetRef="D"/><dataObject id="D"/>', '"x" from "a" to "D" on line 2'],
  ['<sequenceFlow targetRef="b"/>', 'one without an id to "b"'],
])('%s is left out, and named', async (loose, name) => {
  const warn = jest.fn();
  const file = documentOf(`<process id="p">${ends + tasks('ab') + flows('Sa', 'ab', 'bE')}\n${loose}</process>`);
  expect(wordsOfNet(await readBpmn(memoryFile(file), { warn }), 4)).toEqual(['ab']);
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`left out (${name})`)]]);
});

test('a task that loses its only incoming flow is named too, in a subprocess as well', async () => {
  const warn = jest.fn();
  const file = documentOf(`<process id="p"><subProcess id="U">${tasks('a') + flows('xa')}</subProcess></process>`);
  expect(wordsOfNet(await readBpmn(memoryFile(file), { warn }), 4)).toEqual(['a']);
  expect(warn.mock.calls[1]).toEqual([expect.stringContaining('only a loose flow leads to "a"')]);
});

test('subprocesses nest deeply', async () => {
  const opening = seeds(400).map((depth) => `<subProcess id="U${depth}">`);
  expect(await words(opening.join('') + tasks('a') + '</subProcess>'.repeat(400))).toEqual(['a']);
});

test.each([
  [`${tasks('a')}\n<complexGateway id="G" name="vote"/>`, 'line 2: "vote" is a complex gateway'],
  [boundary('nothing'), 'on no activity'],
  [`<subProcess id="U"><endEvent id="X">${ERROR}</endEvent></subProcess>`, 'uncaught'],
  [`${tasks('abcdefghijklmn')}<endEvent id="E"><terminateEventDefinition/></endEvent>${flows('aE')}`, '5000 states'],
  [`${tasks('a')}<subProcess id="U">${tasks('b')}</subProcess>${flows('ab')}`, 'does not join two nodes'],
  [tasks('aa'), 'duplicate ID'],
])('%s is refused by name', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('one of several processes is chosen by id or by its pool, or all together', async () => {
  const pool = '<collaboration id="c"><participant id="s" name="Shop" processRef="q"/></collaboration>';
  const file = memoryFile(
    documentOf(`${pool}<process id="p">${tasks('a')}</process><process id="q">${tasks('b')}</process>`),
  );
  await expect(readBpmn(file)).rejects.toThrow('Add process= with one of: p, q (Shop)');
  const traces = async (process: string) => wordsOfNet(await readBpmn(file, { process }), 2);
  expect([await traces('q'), await traces('Shop'), await traces('all')]).toEqual([['b'], ['b'], ['ab', 'ba']]);
});
