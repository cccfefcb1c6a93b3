export { type Budget, type Ending, type Exploration, type ExploreOptions, explore, type Pump } from './explore.js';
export { netLanguage } from './language.js';
export { addMarkings, covers, finalOf, fireWeakly } from './markings.js';
export { activityMatrix, consumptionMatrix, incidenceMatrix } from './matrices.js';
export { NetBuilder } from './net-builder.js';
export { type NetDecoration, netGraph } from './net-graph.js';
export { cycles, silentPaths } from './paths.js';
export { type Flow, type Marking, type NetData, PetriNet, type Place, type Transition } from './petri-net.js';
export { reduceNet } from './reduce.js';
export { sComponents } from './s-components.js';
export { type Delay, type Stochastic, stochasticMap, withStochasticMap } from './stochastic.js';
export {
  effectOf,
  findPlace,
  findTransition,
  isTransition,
  type NetNode,
  netDigraph,
  type PlaceLinks,
  placeLinks,
  postset,
  preset,
} from './structure.js';
export {
  decompose,
  mergeNets,
  projectOnPlace,
  stronglyConnectedSubnets,
  subnet,
  withoutUnconnected,
} from './subnets.js';
export { eventuallyEnabled } from './visible-steps.js';
export { nodesOffPath, sinkPlaces, sourcePlaces, withWorkflowMarkings } from './workflow.js';
