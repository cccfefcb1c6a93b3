// What a display must be for the renderer to draw it. Fields that it does not read are allowed.
const TEXT = { type: 'string' };
const NUMBER = { type: ['number', 'null'] };
const list = (items: object = {}) => ({ type: 'array', items });
const optional = (schema: { type: string | string[] }) => ({ ...schema, type: [schema.type, 'null'].flat() });
const record = (required: Record<string, object>, others: Record<string, object> = {}) => ({
  type: 'object',
  required: Object.keys(required),
  properties: { ...required, ...others },
});
/** Objects that one field tells apart. */
const variants = (field: string, byName: Record<string, object>) => ({
  ...record({ [field]: { enum: Object.keys(byName) } }),
  allOf: Object.entries(byName).map(([name, then]) => ({ if: record({ [field]: { const: name } }), then })),
});

const BLOCKS = list({ $ref: '#/definitions/block' });
const ACTIONS = optional(list(record({ label: TEXT, step: TEXT }, { args: optional({ type: 'object' }) })));
const AXIS = record({ label: TEXT });
const seriesOf = (fields: Record<string, object>) => list(record({ name: TEXT, ...fields }));
const BARS = record(
  { categories: list(TEXT), series: seriesOf({ values: list(NUMBER) }), value: AXIS },
  { actions: optional(list(ACTIONS)) },
);
const POINTS = record({ series: seriesOf({ points: list(list()) }), x: AXIS, y: AXIS });
const TYPED_ARRAY = { type: 'object' };

const CHART = variants('type', {
  bars: BARS,
  columns: BARS,
  lines: POINTS,
  dots: POINTS,
  heat: record({ rows: list(TEXT), columns: list(TEXT), values: list(list(NUMBER)), value: AXIS }),
  spans: record({
    lanes: list(TEXT),
    series: seriesOf({ spans: list(record({ lane: NUMBER, from: NUMBER, to: NUMBER })) }),
  }),
  scatter: record({ x: AXIS, y: AXIS, xs: TYPED_ARRAY, ys: TYPED_ARRAY, colours: TYPED_ARRAY, series: seriesOf({}) }),
});

const KINDS = variants('kind', {
  text: record({ text: TEXT }),
  figures: record({ figures: list(record({ label: TEXT })) }),
  table: record(
    { table: record({ rows: list(), columns: list(record({ key: TEXT })) }) },
    { rowActions: optional(list(ACTIONS)) },
  ),
  chart: record({ chart: CHART }),
  graph: record({
    graph: record({
      nodes: list(record({ id: {} }, { actions: ACTIONS })),
      edges: list(record({ from: {}, to: {} }, { actions: ACTIONS })),
    }),
  }),
  tabs: record({ tabs: list(record({ label: TEXT, blocks: BLOCKS })) }),
  layout: record({ rows: list(list({ $ref: '#' })) }),
  component: record({ name: TEXT, text: TEXT }),
});

const CAPTIONS = record(
  {},
  { title: optional(TEXT), caption: optional(TEXT), legend: optional(list(record({ text: TEXT }))), actions: ACTIONS },
);

export const DISPLAY_SCHEMA = {
  ...record({ title: TEXT, blocks: BLOCKS }),
  definitions: { block: { allOf: [KINDS, CAPTIONS] } },
};
