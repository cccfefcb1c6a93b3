export { type NetDecoration, netGraph } from './net-graph.js';
export { type Flow, type Marking, type NetData, PetriNet, type Place, type Transition } from './petri-net.js';
