export { type Adjacency, reachableFrom, reversed, strongComponents, weakComponents } from './digraph.js';
export { NetBuilder } from './net-builder.js';
export { type NetDecoration, netGraph } from './net-graph.js';
export { type Flow, type Marking, type NetData, PetriNet, type Place, type Transition } from './petri-net.js';
export { reduceNet, reduceSoundNet, type Skeleton, skeletonOf } from './reduce.js';
