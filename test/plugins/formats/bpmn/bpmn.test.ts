import { checkSoundness } from 'sluice-pm/plugins/verification';
import { readXml } from 'sluice-pm/plugins/xml';
import { ProcessTree } from 'sluice-pm/sdk';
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
  for (const tree of seeds(120).map((seed) => randomTree(seed, { leaves: 8 }))) {
    const xml = await toBpmn(tree);
    const net = await readBpmn(memoryFile(xml));
    expect([wordsOfNet(net, 4), checkSoundness(net).status]).toEqual([wordsOfTree(tree, 4), 'holds']);
    await expectLaidOut(xml);
  }
});

test('random sound nets without weights keep their language', async () => {
  const nets = seeds(900)
    .map(randomNet)
    .filter((net) => net.arcs().every(({ weight }) => weight === 1) && checkSoundness(net).status === 'holds');
  for (const net of nets) {
    const xml = await toBpmn(net, true);
    const copy = await readBpmn(memoryFile(xml));
    if (markingsOf(copy)) expect(wordsOfNet(copy, 4)).toEqual(wordsOfNet(net, 4));
    await expectLaidOut(xml);
  }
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

test.each([
  [`${tasks('a')}\n<boundaryEvent id="B" name="late" attachedToRef="a"/>`, 'line 2: "late" is a boundary event'],
  ['<task id="a"><multiInstanceLoopCharacteristics/></task>', 'multi-instance'],
  ['<complexGateway id="G"/>', 'complex gateway'],
  [`${tasks('ab')}<inclusiveGateway id="J"/>${flows('aJ', 'bJ')}`, 'inclusive gateway'],
  [`${tasks('ab')}<endEvent id="E"><terminateEventDefinition/></endEvent>${flows('aE')}`, 'may cancel other work'],
  [tasks('a') + flows('ax'), 'does not join two nodes'],
  [tasks('aa'), 'duplicate ID'],
])('%s is refused by name', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test('one of several processes is chosen by id', async () => {
  const file = memoryFile(documentOf(`<process id="p">${tasks('a')}</process><process id="q">${tasks('b')}</process>`));
  await expect(readBpmn(file)).rejects.toThrow('Add process= with one of: p, q');
  expect(wordsOfNet(await readBpmn(file, { process: 'q' }), 2)).toEqual(['b']);
});
