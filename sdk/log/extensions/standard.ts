// The fields of the standard XES extensions (IEEE 1849).
import type { AttributeSource } from '../draft.js';
import { Keys } from '../keys.js';
import { Field } from './field.js';

const TRANSITIONS = [
  'schedule',
  'assign',
  'withdraw',
  'reassign',
  'start',
  'suspend',
  'resume',
  'pi_abort',
  'ate_abort',
  'complete',
  'autoskip',
  'manualskip',
  'unknown',
] as const;

/** A transition of the standard lifecycle model. */
export type StandardTransition = (typeof TRANSITIONS)[number];

function decode(text: string): StandardTransition {
  const word = text.trim().toLowerCase();
  return TRANSITIONS.find((transition) => transition === word) ?? 'unknown';
}

const transition = Field.text(Keys.lifecycle);
const model = Field.text('lifecycle:model');
const references = Field.text('semantic:modelReference').as<readonly string[]>(
  (text) => text.split(/\s+/).filter(Boolean),
  (list) => list.map((reference) => reference.replace(/\s/g, encodeURIComponent)).join(' '),
);

/** The names of logs, cases and events, and the instance of an activity that an event belongs to. */
export const Concept = { name: Field.text(Keys.name), instance: Field.text('concept:instance') } as const;

/** When an event occurred. */
export const Time = { timestamp: Field.date(Keys.time) } as const;

/** Which step in the life of an activity an event is. */
export const Lifecycle = {
  model,
  transition,
  state: Field.text('lifecycle:state'),
  /** The transition in the standard model, whatever its case; any other is `unknown`. */
  standardTransition: transition.as<StandardTransition>(decode, (word) => word),
  standardTransitions: TRANSITIONS,
  decode,
  usesStandardModel: (log: AttributeSource): boolean => model.get(log)?.trim().toLowerCase() === 'standard',
} as const;

/** Who did an event. */
export const Organizational = {
  resource: Field.text(Keys.resource),
  role: Field.text('org:role'),
  group: Field.text('org:group'),
} as const;

/** The unique id of a log, case, event or attribute. */
export const Identity = { id: Field.text('identity:id', 'id') } as const;

/** The concepts of an ontology that something stands for. */
export const Semantic = {
  modelReferences: references,
  /** Those of the references that are absolute URIs. */
  modelReferenceUris: references.as<readonly URL[]>(
    (list) => list.filter((reference) => URL.canParse(reference)).map((reference) => new URL(reference)),
    (uris) => uris.map(String),
  ),
} as const;

/** Events within events: the level from 1, the parent's id, and the stated number of children. */
export const Micro = {
  level: Field.number('micro:level', 'int', 1),
  parentId: Field.text('micro:parentId', 'id'),
  length: Field.number('micro:length', 'int', 0),
} as const;

/** `total` and `currency` belong to a case or an event; `amount`, `driver` and `type` to its attributes, at any depth. */
export const Cost = {
  total: Field.number('cost:total', 'float'),
  currency: Field.text('cost:currency'),
  amount: Field.number('cost:amount', 'float'),
  driver: Field.text('cost:driver'),
  type: Field.text('cost:type'),
} as const;
