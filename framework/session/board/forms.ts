// What can be done with the object on show, and the form of each step.
import type { RequestInfo } from '../../../sdk/plugin/hooks.js';
import { Results } from '../../../sdk/plugin/results.js';
import type { Table } from '../../../sdk/plugin/table.js';
import type { Display } from '../../../sdk/view/display.js';
import { describePlugin } from '../../registry/describe.js';
import { firstOf } from '../../registry/registry.js';
import { byTopic, searchTexts, topicOf } from '../../registry/topics.js';
import { withArticle } from '../../workflow/bind-inputs.js';
import { callSyntax } from '../../workflow/chain.js';
import { missingInputs, takesAny, typedSteps } from '../fitting-plugins.js';
import { suggestionsOf } from '../suggestions.js';
import { ancestryOf, canFilter, objectsOf, type Ref } from './board.js';
import { candidatesFor, chooseInputs, lineageOn } from './make-step.js';
import { htmlOf } from './pictures.js';
import type { Args, Form, FormWish, Offers } from './protocol.js';
import type { Session } from './session.js';

export function offersOf({ registry, data: { board }, object }: Session): Offers {
  const lineages = (objects: readonly Ref[]): string[][] => objects.map((each) => lineageOn(registry, board, each));
  const [shown, all] = [lineages(object ? [object] : []), lineages(objectsOf(board))];
  const fitting = typedSteps(registry).filter(
    (entry) => !entry.schemes && (takesAny(registry, entry, shown) || Object.keys(entry.inputs).length === 0),
  );
  const topics = byTopic(registry.guide, fitting, topicOf).map(({ heading, items }) => ({
    heading,
    steps: items.map((entry) => ({
      ...{ id: entry.id, summary: entry.summary, words: searchTexts(describePlugin(registry, entry.id)).join(' ') },
      lacks: missingInputs(registry, entry, all).map(withArticle).join(' and ') || undefined,
    })),
  }));
  const formats = registry
    .ofKind('exporter')
    .filter(
      ({ inputs }) =>
        firstOf(inputs) !== Results.typeId && shown.some((lineage) => registry.route(lineage, firstOf(inputs))),
    )
    .map(({ format = '', extensions = [] }) => [format, { format, extension: extensions[0] }] as const);
  return { topics, formats: [...new Map(formats).values()] };
}

export async function formOf(session: Session, wish: FormWish, request?: RequestInfo): Promise<Form> {
  const { registry, results, object } = session;
  const { use, args = {} } = wish;
  if (use === 'read') return readForm(session, args, request);
  const position = session.data.board.findIndex(({ name }) => name === wish.name);
  const board = session.data.board.slice(0, position < 0 ? undefined : position);
  const entry = registry.get(use);
  const on = position < 0 ? object : undefined;
  const chosen = chooseInputs(registry, board, { ...wish, on });
  const inputs = Object.entries(candidatesFor(registry, board, use, on)).map(([port, options]) => ({
    ...{ port, options, chosen: chosen[port] },
    isOptional: entry.optional?.includes(port) ?? false,
  }));
  const sources = Object.values(chosen).flatMap((each) => (each ? ancestryOf(board, each) : []));
  // A step that is being changed must still be offered what it has itself filtered out.
  const objects = await Promise.all(sources.flatMap((each) => results.readyAt(each, position < 0)));
  const { summary, description, params } = entry;
  const suggestions = suggestionsOf(params.properties, objects, args);
  return { summary, description, params, inputs, suggestions, canFilter: position < 0 && canFilter(entry) };
}

async function readForm(
  { live }: Session,
  { file, format, entry: member, ...options }: Args,
  request?: RequestInfo,
): Promise<Form> {
  const { engine } = live;
  const plan = await engine.plan(
    { text: 'read', steps: [callSyntax('read', { file, format, entry: member })] },
    { request },
  );
  const [{ entry, failure }] = plan.branches[0].nodes;
  if (failure) throw failure;
  const form = {
    summary: entry.summary,
    description: entry.description,
    params: entry.params,
    inputs: [],
    suggestions: {},
    canFilter: false,
  };
  if (!entry.preview || plan.nodes[0].file?.entry) return form;
  const id = engine.registry.idFor(entry.preview, entry.origin);
  const steps = [callSyntax(id, { file, format: entry.format, options })];
  const outputs = await live.outputsOf({ text: id, steps, caller: entry.origin }, { request });
  const { rows } = outputs.choices as Table<{ param: string; detected: unknown; options: string[] }>;
  const html = await htmlOf(engine, [outputs.view as Display], () => {});
  return {
    ...form,
    suggestions: Object.fromEntries(rows.map(({ param, options }) => [param, options])),
    preview: { html, detected: Object.fromEntries(rows.map(({ param, detected }) => [param, detected])) },
  };
}
