// Machinery that was released with the SDK, though no plugin needs it. It keeps working as it is.
export {
  /** @deprecated Plugins do not need it. */
  ColumnWindow,
} from './log/column-window.js';
export {
  /** @deprecated Plugins do not need it. */
  listedVariants,
} from './log/listed-variants.js';
export {
  /** @deprecated Plugins do not need it. */
  type Adjacency,
  /** @deprecated Plugins do not need it. */
  reachableFrom,
  /** @deprecated Plugins do not need it. */
  reversed,
  /** @deprecated Plugins do not need it. */
  strongComponents,
  /** @deprecated Plugins do not need it. */
  weakComponents,
} from './petri/digraph.js';
export {
  /** @deprecated Plugins do not need it. */
  MarkingStore,
} from './petri/marking-store.js';
export {
  /** @deprecated Plugins do not need it. */
  type Skeleton,
  /** @deprecated Plugins do not need it. */
  skeletonOf,
} from './petri/reduce.js';
export {
  /** @deprecated Plugins do not need it. */
  StubbornSets,
} from './petri/stubborn-sets.js';
export {
  /** @deprecated Plugins do not need it. */
  OutOfBudget,
  /** @deprecated Plugins do not need it. */
  type Passage,
  /** @deprecated Plugins do not need it. */
  VisibleSteps,
  /** @deprecated Plugins do not need it. */
  withinBudget,
} from './petri/visible-steps.js';
export {
  /** @deprecated Plugins do not need it. */
  BulkArray,
  /** @deprecated Plugins do not need it. */
  type NumberArray,
} from './plugin/bulk/bulk-array.js';
export {
  /** @deprecated Plugins do not need it. */
  type ForeignForm,
  /** @deprecated Plugins do not need it. */
  ForeignForms,
} from './plugin/foreign-form.js';
export {
  /** @deprecated Plugins do not need it. */
  shownCells,
} from './plugin/table.js';
export {
  /** @deprecated Plugins do not need it. */
  printable,
} from './view/markup.js';
