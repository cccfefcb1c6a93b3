import { type PetriNet, seededRandom } from 'sluice-pm/sdk';
import { readBpmn } from '../../../../plugins/formats/bpmn/read-bpmn.js';
import { memoryFile } from '../../../support/input-file.js';
import { seeds } from '../../../support/models.js';

// A diagram is its flows, each as two letters. A small letter is a task, S starts and E ends.
const TAGS = { S: 'startEvent', E: 'endEvent', P: 'parallelGateway', J: 'inclusiveGateway', K: 'inclusiveGateway' };
const LENGTH = 5;
const isTask = (node: string) => /[a-z]/.test(node);

async function read(flows: readonly string[]) {
  const nodes = [...new Set(flows.join(''))].map((id) =>
    isTask(id) ? `<task id="${id}" name="${id}"/>` : `<${TAGS[id] ?? 'exclusiveGateway'} id="${id}"/>`,
  );
  const arrows = flows.map(([from, to], at) => `<sequenceFlow id="f${at}" sourceRef="${from}" targetRef="${to}"/>`);
  const xml = `<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="all">${nodes.join('')}${arrows.join('')}</process></definitions>`;
  const warnings: string[] = [];
  const net = await readBpmn(memoryFile(xml), { warn: (message) => warnings.push(message) });
  return { traces: tracesOfNet(net), isExact: !warnings.some((message) => message.includes('approximated')) };
}

type Move = { label: string; tokens: readonly number[] };

/** The short traces of all runs from some tokens to an end. */
function tracesOf(
  start: readonly number[],
  isEnd: (tokens: readonly number[]) => boolean,
  moves: (tokens: readonly number[]) => Move[],
) {
  const states = new Map([['', { label: '', tokens: start }]]);
  for (const state of states.values())
    for (const { label, tokens } of moves(state.tokens))
      if (state.label.length + label.length <= LENGTH)
        states.set(`${state.label + label} ${tokens}`, { label: state.label + label, tokens });
  return [...new Set([...states.values()].filter(({ tokens }) => isEnd(tokens)).map(({ label }) => label))].sort();
}

function tracesOfNet(net: PetriNet): string[] {
  return tracesOf(
    net.initial,
    (tokens) => String(tokens) === String(net.final),
    (tokens) => net.enabled(tokens).map((step) => ({ label: step.label ?? '', tokens: net.fire(step, tokens) })),
  );
}

/** Plays the diagram itself, with a count of tokens for each flow, by the rules of BPMN 2.0.2. */
function tracesOfDiagram(flows: readonly string[]): string[] {
  const at = (side: 0 | 1, node: string) => [...flows.keys()].filter((flow) => flows[flow][side] === node);
  const reaches = (flow: number, goals: number[], join: string) => {
    const seen = new Set([flow]);
    for (const each of seen) if (flows[each][1] !== join) for (const next of at(0, flows[each][1])) seen.add(next);
    return goals.some((goal) => seen.has(goal));
  };
  const movesOf = (node: string, tokens: readonly number[]): Move[] => {
    const marked = at(1, node).filter((flow) => tokens[flow] > 0);
    const waits = () =>
      tokens.some((count, flow) => count > 0 && reaches(flow, at(1, node), node) && !reaches(flow, marked, node));
    const takings = !'JK'.includes(node)
      ? marked.map((flow) => [flow])
      : marked.length === 0 || waits()
        ? []
        : [marked];
    const givings = node in TAGS || isTask(node) ? [at(0, node)] : at(0, node).map((flow) => [flow]);
    return takings.flatMap((taken) =>
      givings.map((given) => ({
        label: isTask(node) ? node : '',
        tokens: tokens.map((count, flow) => count - Number(taken.includes(flow)) + Number(given.includes(flow))),
      })),
    );
  };
  return tracesOf(
    flows.map(([from]) => Number(from === 'S')),
    (tokens) => tokens.every((count) => count === 0),
    (tokens) => [...new Set(flows.join(''))].flatMap((node) => movesOf(node, tokens)),
  );
}

/** Each round of the loop M-a-X-P may start more work, which joins the loop's way out at J. */
function loopWithSplit(seed: number, ending: string): string[] {
  const random = seededRandom(seed);
  const pick = (...ways: string[]) => ways[Math.floor(random() * ways.length)];
  const loop = pick('SM Ma aX XP PM', 'SM Ma aP PX XM', 'SM MX Xa aP PM', 'SM Ma aX XP Pe eM');
  const side = pick('Pb bJ', 'Pb bJ Pc cJ', 'Pb bY YJ Yc cJ', 'Pb bK Pc cK KJ', 'Pb bY YE YJ');
  return `${loop} ${side} ${pick('XJ', 'Xd dJ')} ${ending}`.split(' ');
}

test('a parallel split in a loop, with an inclusive join before the end, has the traces of the token game', async () => {
  for (const seed of seeds(40)) {
    const flows = loopWithSplit(seed, seed % 2 ? 'JE' : 'JZ ZE');
    const expected = tracesOfDiagram(flows);
    expect(expected).not.toEqual([]);
    expect({ flows, ...(await read(flows)) }).toEqual({ flows, traces: expected, isExact: true });
  }
}, 60_000);

test('with a task after the join, the net keeps every trace and is called approximate', async () => {
  for (const seed of seeds(15)) {
    const flows = loopWithSplit(seed, 'Jz zE');
    const { traces, isExact } = await read(flows);
    expect(traces).toEqual(expect.arrayContaining(tracesOfDiagram(flows)));
    expect([isExact, traces.filter((trace) => !/z/.test(trace))]).toEqual([false, []]);
  }
}, 60_000);
