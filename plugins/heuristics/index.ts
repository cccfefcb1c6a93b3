export { type Binding, type CausalArc, CausalNet, type CausalNode, causalNetToPetriNet } from './causal-net.js';
export { discoverCausalNet, type HeuristicsOptions } from './discover.js';
