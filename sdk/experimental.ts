// What plugins may use, but a later release may change. An export starts here, and moves to the SDK once it has settled.

export type { AttributeWriter, ValueRun } from './log/attribute-column.js';
export { allTexts, ByteTexts, type StoredTexts, textAt, Utf8Encoder, viewOf } from './log/byte-texts.js';
export { elapsedSeconds, observedTimes } from './log/case-times.js';
export { clockFor, durationFormat } from './log/clock.js';
export { ColumnWindow } from './log/column-window.js';
export { DistinctTexts } from './log/distinct-texts.js';
export { executionsOf, repeatCounter, startsOf } from './log/executions.js';
export { copyStretch, gather, pagesOf } from './log/gather.js';
export { ZONE_KEY } from './log/keys.js';
export { listedVariants } from './log/listed-variants.js';
export { Lookalikes } from './log/lookalikes.js';
export {
  closedCases,
  type OpenMarks,
  openMarks,
  withOpenMarks,
} from './log/open-cases.js';
export { scanTimestamp } from './log/scan-timestamp.js';
export { type CaseEnds, caseEnds, markedOrInferred, openCasesRemark } from './log/usual-ends.js';
export { type Adjacency, reachableFrom, reversed, strongComponents, weakComponents } from './petri/digraph.js';
export { MarkingStore } from './petri/marking-store.js';
export { type Skeleton, skeletonOf } from './petri/reduce.js';
export { StubbornSets } from './petri/stubborn-sets.js';
export { OutOfBudget, type Passage, VisibleSteps, withinBudget } from './petri/visible-steps.js';
export { BulkArray, type NumberArray } from './plugin/bulk/bulk-array.js';
export { type ForeignForm, ForeignForms } from './plugin/foreign-form.js';
export { type FormHints, type Picker, withHints } from './plugin/form-hints.js';
export type { Measurable } from './plugin/params.js';
export { shownCells } from './plugin/table.js';
export { censoredQuantile } from './statistics/censored.js';
export { Durations, type Spread } from './statistics/durations.js';
export { type BrowserComponent, BrowserComponents } from './view/component.js';
export { counted } from './view/format.js';
export { legibleSvg } from './view/legible-svg.js';
export { printable } from './view/markup.js';
export { Scene, sceneOf } from './view/scene.js';
