import { Evaluation } from 'sluice-pm/plugins/quality';
import { logOf, type PetriNet, treeToNet } from 'sluice-pm/sdk';
import { alignLog } from '../../../../plugins/conformance/alignments/align-log.js';
import { generalization, simplicity } from '../../../../plugins/conformance/quality/measures.js';
import { precision } from '../../../../plugins/conformance/quality/precision.js';
import { netOf, randomTraces, randomTree, seeds } from '../../../support/models.js';

/** Every activity that some run shows after a prefix. */
function allowedAfter(net: PetriNet, prefix: string): Set<string> {
  const states = new Map([[`0 ${net.initial}`, { at: 0, marking: net.initial }]]);
  const allowed = new Set<string>();
  for (const { at, marking } of states.values()) {
    for (const transition of net.enabled(marking)) {
      const next = { at: at + Number(transition.label !== null), marking: net.fire(transition, marking) };
      if (transition.label !== null && at === prefix.length) allowed.add(transition.label);
      else if (transition.label === null || transition.label === prefix[at])
        states.set(`${next.at} ${next.marking}`, next);
    }
  }
  return allowed;
}

test('precision is that of the definition, on random models and logs', async () => {
  for (const seed of seeds(150)) {
    const net = treeToNet(randomTree(seed));
    const alignments = await alignLog(logOf(randomTraces(seed, { count: 10 })), net);
    const aligned = alignments.cases().map((entry) =>
      alignments
        .moves(entry)
        .map(({ transition }) => transition?.label ?? '')
        .join(''),
    );
    const prefixes = aligned.flatMap((trace) => [...trace].map((_, at) => trace.slice(0, at)));
    const allowed = prefixes.flatMap((prefix) => [...allowedAfter(net, prefix)].map((label) => prefix + label));
    const escaping = allowed.filter((longer) => !aligned.some((trace) => trace.startsWith(longer)));
    expect(precision(alignments)).toBe(allowed.length === 0 ? null : 1 - escaping.length / allowed.length);
  }
});

test('the measures of a small model are those worked out by hand', async () => {
  const net = netOf('i a p', 'p b o', 'p c o');
  const alignments = await alignLog(logOf(['ab', 'ab', 'ab', 'abx']), net);
  expect(generalization(alignments)).toBeCloseTo(1 - (0.5 + 0.5 + 1) / 3);
  const [fitness, precise] = [1 - 1 / 17, 2 / 3];
  expect({ ...new Evaluation(alignments) }).toMatchObject({
    fitness,
    precision: expect.closeTo(precise),
    fScore: expect.closeTo(2 / (1 / fitness + 1 / precise)),
    simplicity: 1,
  });
  expect(simplicity(netOf('i a o', 'i b o', 'i c o'))).toBeCloseTo(1 / 1.4);
});
