import { counted, durationFormat } from 'sluice-pm/experimental';
import { type Block, Display, formatValue, Graph, type GraphEdge, Table } from 'sluice-pm/sdk';
import type { Executions, ExecutionVariant } from './executions.js';

const [MOST_LISTED, MOST_EVENTS_DRAWN] = [500, 80];

/** The variants as a table, and the first few as drawings. */
export function executionsDisplay(
  { type, types, variants, executions, workingHours }: Executions,
  drawn: number,
): Display {
  const listed = variants.slice(0, MOST_LISTED);
  const tabs = variants.slice(0, drawn).flatMap(({ variant, lanes }) => {
    if (!lanes || lanes.activities.length > MOST_EVENTS_DRAWN) return [];
    const caption = 'A box is an event. The arrows of one colour lead its objects from event to event.';
    return {
      label: `Variant ${variant}`,
      blocks: [{ kind: 'graph', graph: variantGraph(lanes, types), caption } as const],
    };
  });
  const blocks: Block[] = [
    {
      kind: 'figures',
      figures: [
        { label: 'Executions', value: executions.length },
        { label: 'Variants', value: variants.length },
      ],
    },
    {
      kind: 'table',
      ...(listed.length < variants.length && {
        caption: `The ${listed.length} most frequent of ${formatValue(variants.length)} variants.`,
      }),
      table: new Table(
        listed.map(({ lanes: _, ...row }) => row),
        [
          { key: 'variant', label: 'Variant' },
          { key: 'executions', label: 'Executions' },
          { key: 'types', label: 'Objects' },
          { key: 'events', label: 'Events' },
          { key: 'meanSeconds', label: 'Mean duration', format: durationFormat(workingHours) },
          { key: 'example', label: 'Example' },
        ],
      ),
      rowActions: listed.map(({ example: id }) => [{ label: `Show ${id}`, step: 'show-object', args: { id } }]),
    },
  ];
  if (tabs.length > 0) blocks.push({ kind: 'tabs', tabs });
  if (tabs.length < variants.length) {
    const tooLarge =
      tabs.length < Math.min(drawn, variants.length) ? ' The others that were asked for are too large.' : '';
    const text = `Drawn: ${tabs.length} of ${counted(variants.length, 'variant')}.${tooLarge}`;
    blocks.push({ kind: 'text', tone: 'muted', text });
  }
  return new Display(`Executions led by ${type}`, blocks);
}

function variantGraph(
  { objects, activities }: NonNullable<ExecutionVariant['lanes']>,
  types: readonly string[],
): Graph {
  const arrows = new Map<string, { edge: GraphEdge; count: number }>();
  for (const { type, events } of objects) {
    for (let at = 1; at < events.length; at++) {
      const edge = { from: String(events[at - 1]), to: String(events[at]), label: type, series: types.indexOf(type) };
      const key = JSON.stringify(edge);
      arrows.set(key, { edge, count: (arrows.get(key)?.count ?? 0) + 1 });
    }
  }
  const edges = Array.from(arrows.values(), ({ edge, count }) =>
    count > 1 ? { ...edge, label: `${edge.label} ×${formatValue(count)}` } : edge,
  );
  return new Graph(
    activities.map((label, event) => ({ id: String(event), label })),
    edges,
    { layout: 'down' },
  );
}
