import { NetBuilder } from '../petri/net-builder.js';
import type { PetriNet } from '../petri/petri-net.js';
import { reduceSoundNet } from '../petri/reduce.js';
import type { ProcessTree } from './process-tree.js';

/** A subtree that is still to be built, between two places. */
type Block = readonly [from: string, tree: ProcessTree, to: string];

/** A sound, safe workflow net with the tree's language: a transition for each activity leaf, and few silent ones. */
export function treeToNet(tree: ProcessTree): PetriNet {
  const net = new NetBuilder();
  const [source, sink] = [net.addPlace('source'), net.addPlace('sink')];
  const pending: Block[] = [[source, tree, sink]];
  for (let block = pending.pop(); block; block = pending.pop()) {
    for (const inner of buildBlock(net, block).reverse()) pending.push(inner);
  }
  return reduceSoundNet(net.markInitial(source).markFinal(sink).build());
}

/** Adds what the root of a block needs, and gives the blocks of its children. */
function buildBlock(net: NetBuilder, [from, { operator, label, children }, to]: Block): Block[] {
  switch (operator) {
    case null:
      net.connect([from], label, [to]);
      return [];
    case 'choice':
      return children.map((child) => [from, child, to]);
    case 'sequence': {
      const places = [from, ...children.slice(1).map(() => net.addPlace()), to];
      return children.map((child, index) => [places[index], child, places[index + 1]]);
    }
    case 'loop': {
      const [before, after] = [net.addPlace(), net.addPlace()];
      net.connect([from], null, [before]);
      net.connect([after], null, [to]);
      return children.map((child, index) => (index === 0 ? [before, child, after] : [after, child, before]));
    }
    default: {
      const branches = children.map((child): Block => [net.addPlace(), child, net.addPlace()]);
      const [starts, ends] = [branches.map(([start]) => start), branches.map(([, , end]) => end)];
      if (operator === 'or') chooseSome(net, from, branches);
      else net.connect([from], null, starts);
      net.connect(ends, null, [to]);
      return branches;
    }
  }
}

/** Starts or skips each branch in turn, and remembers whether one has started: the last is not skipped otherwise. */
function chooseSome(net: NetBuilder, from: string, branches: readonly Block[]): void {
  let [noneYet, someYet] = [[from], [] as string[]];
  branches.forEach(([start, , end], index) => {
    const isLast = index === branches.length - 1;
    const [none, some] = isLast ? [[], []] : [[net.addPlace()], [net.addPlace()]];
    net.connect(noneYet, null, [start, ...some]);
    if (!isLast) net.connect(noneYet, null, [end, ...none]);
    if (index > 0) for (const place of [start, end]) net.connect(someYet, null, [place, ...some]);
    [noneYet, someYet] = [none, some];
  });
}
