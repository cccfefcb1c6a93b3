export { type Binding, type CausalArc, CausalNet, type CausalNode } from './causal-net.js';
