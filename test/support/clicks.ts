// Shows objects and clicks on their displays, as the workbench does, with no browser.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './command.js';

const { plugins } = JSON.parse(readFileSync(join(ROOT, 'registry.json'), 'utf8'));

export const VIEWS = plugins.filter(({ kind }) => kind === 'view');
export const entryOf = (id) => plugins.find((entry) => entry.id === id);

export const isA = (object, type) =>
  object !== null && (object.constructor.typeId === type || isA(Object.getPrototypeOf(object), type));

/**
 * Runs a step on the nearest objects of a lineage that fit its inputs, and gives the lineage with its outputs in front.
 * An optional input takes only the object on show.
 */
export async function extend(host, lineage, { step, args = {} }) {
  const { inputs, optional = [] } = entryOf(step);
  const bound = {};
  for (const [port, type] of Object.entries(inputs)) {
    const free = lineage
      .slice(0, optional.includes(port) ? 1 : undefined)
      .filter((each) => !Object.values(bound).includes(each));
    // The host converts a model that is on show.
    const found = free.find((object) => isA(object, type)) ?? (optional.includes(port) ? undefined : free[0]);
    if (found) bound[port] = found;
  }
  return [...Object.values(await host.run(step, { ...bound, ...args })), ...lineage];
}

/** The steps of an action up to the log that it gives; none if it gives no log. */
export function stepsToLog(action) {
  const steps = [action, ...(action.next ?? [])].filter(({ step }) => entryOf(step).kind !== 'view');
  const last = steps.at(-1);
  return last && Object.values(entryOf(last.step).outputs)[0] === 'EventLog' ? steps : [];
}

/** The blocks of a display, also those inside tabs and layouts. */
export function blocksIn({ blocks }) {
  return blocks.flatMap((block) => [block, ...(block.tabs ?? block.rows?.flat() ?? []).flatMap(blocksIn)]);
}

/** The parts of a block that can offer actions: each with its texts, and the numbers that it has under a heading. */
export function partsOf(block) {
  const { graph, table, chart, figures = [] } = block;
  const drawn = [...(graph?.nodes ?? []), ...(graph?.edges ?? [])];
  return [
    { actions: block.actions, texts: [block.text], headed: figures },
    ...drawn.map(({ actions, label, details = [], tooltip }) => ({
      actions,
      texts: [label, ...details, tooltip],
      headed: [],
    })),
    ...(table?.rows ?? []).map((row, at) => ({
      actions: block.rowActions?.[at],
      texts: table.cells(row),
      headed: table
        .cells(row)
        .map((value, column) => ({ label: table.columns[column].key, ...table.columns[column], value })),
    })),
    ...(chart?.categories ?? []).map((category, at) => ({
      actions: chart.actions?.[at],
      texts: [category],
      headed: chart.series.map(({ values }) => ({ ...chart.value, value: values[at] })),
    })),
  ].map(({ actions = [], texts, headed }) => ({
    actions,
    headed,
    texts: texts.filter((text) => typeof text === 'string'),
  }));
}
