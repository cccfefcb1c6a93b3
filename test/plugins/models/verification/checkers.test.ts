import {
  checkBounded,
  checkDeadlockFree,
  checkEasySoundness,
  checkReachable,
  checkSoundness,
  checkWorkflowNet,
} from 'sluice-pm/plugins/verification';
import { type Marking, NetBuilder, type PetriNet, ProcessTree, treeToNet } from 'sluice-pm/sdk';
import { markingsOf, netOf, randomNet, randomTree, seeds, TEXTBOOK_NET } from '../../../support/models.js';

const nets = seeds(1500).map((seed) => ({ net: randomNet(seed), markings: markingsOf(randomNet(seed), 500) }));
const status = (holds: boolean) => (holds ? 'holds' : 'violated');
const isFinal = (net: PetriNet, marking: Marking) => String(marking) === String(net.final);

function isSound(net: PetriNet, markings: Marking[]): boolean {
  const canEnd = (marking: Marking) => markingsOf(net, 500, marking)?.has(String(net.final));
  return (
    markings.every(canEnd) && net.transitions.every((step) => markings.some((marking) => net.isEnabled(step, marking)))
  );
}

function stepsToDeadlock(net: PetriNet): number {
  for (let level = [net.initial], steps = 0; ; steps++) {
    if (level.some((marking) => net.enabled(marking).length === 0 && !isFinal(net, marking))) return steps;
    const next = level.flatMap((marking) => net.enabled(marking).map((step) => net.fire(step, marking)));
    level = [...new Map(next.map((marking) => [String(marking), marking])).values()];
  }
}

test('soundness agrees with a brute-force check on random nets', () => {
  const verdicts = nets.map(({ net, markings }) => {
    const sound =
      checkWorkflowNet(net).status === 'holds' && markings !== undefined && isSound(net, [...markings.values()]);
    expect(checkSoundness(net).status).toBe(status(sound));
    return sound;
  });
  expect(verdicts.filter(Boolean).length).toBeGreaterThan(100);
});

test('boundedness, deadlocks and reachability agree with a brute-force check on random nets', () => {
  for (const { net, markings } of nets) {
    expect(checkBounded(net).status).toBe(status(markings !== undefined));
    if (!markings) continue;
    const all = [...markings.values()];
    const stuck = all.some((marking) => net.enabled(marking).length === 0 && !isFinal(net, marking));
    const verdict = checkDeadlockFree(net);
    expect(verdict.status).toBe(status(!stuck));
    if (stuck) expect(verdict.witness).toHaveLength(stepsToDeadlock(net));
    expect(checkEasySoundness(net).status).toBe(status(markings.has(String(net.final))));
    for (const goal of [all[all.length >> 1], net.marking({ p1: 1, p2: 1 })]) {
      expect(checkReachable(net, goal).status).toBe(status(markings.has(String(goal))));
    }
  }
});

test('the net of a tree is sound', () => {
  for (const seed of seeds(200))
    expect(checkSoundness(treeToNet(randomTree(seed, { leaves: 10 }))).status).toBe('holds');
});

test.each([
  [['i a o', 'x b o'], /not a workflow net: it has 2 source places/, null],
  [['i a p,q', 'p b o', 'q c o'], /No proper completion/, ['a', 'b']],
  [['i a p', 'i b q', 'p,q c o'], /No option to complete: the net deadlocks in \[p\]/, ['a']],
  [
    ['i a o', 'i b p', 'p c q', 'q d p', 'p,q e o'],
    /No option to complete: no firing sequence leads from \[p\]/,
    ['b'],
  ],
  [['i a p', 'p b q', 'q c o', 'p,q d o'], /Dead transitions: "d"/, null],
  [['i a p', 'p b p,q', 'p,q,q c o'], /unbounded: "b" can repeat/, ['a', 'b']],
])('the fault of %j is named, with a shortest witness and a drawing', (rules, reason, witness) => {
  expect(checkSoundness(netOf(...rules))).toMatchObject({
    reason: expect.stringMatching(reason),
    witness,
    evidence: [{ kind: 'graph' }],
  });
});

const wide = treeToNet(ProcessTree.of('parallel', seeds(60).map(String)));

test('a structured net with 2^60 markings is decided within a budget of ten', () => {
  for (const check of [checkSoundness, checkBounded, checkDeadlockFree, checkEasySoundness])
    expect(check(wide, { maxStates: 10 }).status).toBe('holds');
});

test('a fault behind 2^60 markings is still shown by a run', () => {
  const net = new NetBuilder(wide);
  net.connect(['sink'], 'left', [net.addPlace('l')]);
  net.connect(['sink'], 'right', [net.addPlace('r')]);
  net.connect(['l', 'r'], 'join', [net.addPlace('end')]);
  const faulty = net.markFinal('sink', 0).markFinal('end').build();
  for (const check of [checkSoundness, checkDeadlockFree]) {
    expect(check(faulty, { maxStates: 100 })).toMatchObject({
      status: 'violated',
      witness: expect.arrayContaining(['59']),
    });
  }
});

test('a search out of budget says unknown', () => {
  expect(checkSoundness(netOf('i a p,p,p', 'p b q,q', 'q,q,q,q,q,q c o'), { maxStates: 2 }).status).toBe('unknown');
  expect(checkEasySoundness(netOf('i a i,p', 'p,x b o'), { maxStates: 50 }).status).toBe('unknown');
  expect(checkSoundness(TEXTBOOK_NET).status).toBe('holds');
});

test('tokens that pile up before a transition without outputs make a net unbounded', () => {
  expect(checkBounded(netOf('i a i,p', 'p b ', 'i c o')).status).toBe('violated');
});
