// Every built-in view, on awkward logs: a click keeps what it says.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { formatValue } from 'sluice-pm/sdk';
import { brushActions } from '../../framework/renderer/browser/scatter.js';
import { tableData } from '../../framework/renderer/table-cells.js';
import { awkwardLog, awkwardXes } from '../support/awkward-logs.js';
import { blocksIn, extend, isA, partsOf, stepsToLog, VIEWS } from '../support/clicks.js';
import { folderWith, hostIn, ROOT } from '../support/command.js';

const example = (name) => join(ROOT, 'docs/examples', name);
/** It has one label in three places, and silent steps. */
const TREE = "->( X( 'a', tau ), 'b', *( 'a', tau ), +( 'a,b', X( '7', tau ) ), 'b', 'a' )";

/** Chains from a log to an object of each type that has a view. A step is its id, or its id and its arguments. */
const CHAINS = [
  [['dfg', { activities: 50, paths: 70 }]],
  ['dfg'],
  [['parse-tree', { text: TREE }], 'align'],
  [['inductive-miner', { noise: 0.3 }], 'align'],
  [['parse-tree', { text: "->( 'a', 'a' )" }], 'align'],
  ...[
    'token-replay',
    'performance-map',
    'evaluate',
    'precision',
    'tree-summary',
    'net-summary',
    'state-space',
    'decompose',
  ].map((step) => [['parse-tree', { text: TREE }], step]),
  [['parse-tree', { text: "X( 'a', 'b' )" }], 'tree-regex'],
  [
    ['parse-tree', { text: 'tau' }],
    ['net-language', { maxLength: 2 }],
  ],
  [['filter-variants', { top: 1 }], 'alpha-miner'],
  [['filter-variants', { top: 1 }], 'discover'],
  [['cross-validate', { miner: 'inductive-miner', folds: 2 }]],
  [['declare-miner', { support: 0.5, confidence: 0.6 }], 'declare-check'],
  ['temporal-profile', 'temporal-conformance'],
  [['compare-logs', { by: 'kind' }]],
  [
    ['filter-cases', { indices: [0, 1, 2, 4] }],
    ['compare-logs', { other: 'log.xes' }],
  ],
  [['context-variants', { by: ['case(kind)'] }]],
  [['show-case', { id: '00' }]],
  [['group-diagnostics', { group: 'org:group' }]],
  [['mark-open', { ends: ['a', '7'] }], 'ageing'],
  ...[
    'ocel-summary',
    'oc-dfg',
    'oc-net',
    'object-waits',
    ['executions', { type: 'case' }],
    ['show-object', { id: '00' }],
  ].map((step) => [['to-ocel', { objects: ['case', 'org:group'] }], step]),
  ...['attributes', 'batches', 'case-table', 'costs', 'data-quality', 'drift', 'explain', 'features'].map((id) => [id]),
  ...['heuristics-miner', 'log-summary', 'resource-profile', 'resource-timeline', 'rework'].map((id) => [id]),
  ...['roles', 'social-network', 'trend', 'variants'].map((id) => [id]),
  [['apn-importer', { file: example('example.apn') }]],
  [
    ['standard-spec', { name: 'nat' }],
    ['rewrite', { term: 'plus(zero, zero)' }],
  ],
];

/** Its defaults, and then each of its choices, switches and sliders moved by itself. */
function settingsOf({ params }) {
  const valuesOf = (schema) =>
    schema.enum ?? (schema.type === 'boolean' ? [true] : schema.maximum === 100 ? [30, 60, 100] : []);
  const moved = Object.entries(params.properties ?? {}).flatMap(([name, schema]) =>
    valuesOf(schema).flatMap((value) => (value === schema.default ? [] : { [name]: value })),
  );
  return [{}, ...moved];
}

/** A step may refuse a log, as `cross-validate` does one of a single case. It must not crash. */
function unlessRefused(error) {
  if (!/^(Sluice|Usage|Input|Step)Error$/.test(error.name) || /unexpected/i.test(error.message)) throw error;
}

/** Each display of the log and of all that the chains make of it, with the objects behind it, the nearest first. */
async function* displaysOf(host, start) {
  const lineages = [start];
  for (const chain of CHAINS) {
    let lineage = start;
    for (const [step, args] of chain.map((each) => [each].flat())) {
      const longer = await extend(host, lineage, { step, args }).catch(unlessRefused);
      if (!longer) break;
      const made = longer.slice(0, longer.length - lineage.length).filter((object) => !isA(object, 'EventLog'));
      lineages.push(...made.map((object) => [object, ...lineage]));
      lineage = longer;
    }
  }
  for (const lineage of lineages) {
    for (const view of VIEWS.filter(({ inputs }) => isA(lineage[0], Object.values(inputs)[0]))) {
      for (const args of settingsOf(view)) {
        const shown = await extend(host, lineage, { step: view.id, args }).catch(unlessRefused);
        if (shown) yield { view: view.id, args, lineage, display: shown[0] };
      }
    }
  }
}

async function readLog(host, folder, shape) {
  writeFileSync(join(folder, 'log.xes'), awkwardXes(shape));
  return Object.values(await host.chain('read log.xes'));
}

/** By the object on show, the logs that actions have given. Many parts offer the same action. */
const results = new WeakMap();

async function logAfter(host, lineage, action) {
  const known = results.get(lineage[0]) ?? results.set(lineage[0], new Map()).get(lineage[0]);
  const key = JSON.stringify([action.step, action.args, action.next]);
  if (!known.has(key)) {
    let objects = lineage;
    for (const step of stepsToLog(action)) objects = await extend(host, objects, step);
    known.set(key, objects[0]);
  }
  return known.get(key);
}

/** The numbers that a part gives as counts of cases. */
function printedCases({ texts, headed }) {
  const inTexts = texts.flatMap((text) => [...text.matchAll(/(?<![\w,.])(\d[\d,]*) cases?\b|✗ (\d[\d,]*)\)/g)]);
  const columns = headed.filter(({ label, format }) => /cases|Broken by/i.test(label) && format !== 'percent');
  return [
    ...inTexts.map(([, one, other]) => Number((one ?? other).replaceAll(',', ''))),
    ...columns.map(({ value }) => value),
  ];
}

async function checkPart(host, { view, lineage }, block, part) {
  const filters = part.actions.filter((action) => stepsToLog(action).length > 0);
  for (const action of filters) {
    const { caseCount } = await logAfter(host, lineage, action);
    expect({ view, ...action }).toEqual({ view, ...action, cases: caseCount });
  }
  // The first such action is for the part's own cases. The others are for the rest, or for a wider choice.
  const own = filters.find(({ label }) => /^(Keep|Show)/.test(label));
  if (!own) return filters.length;
  const printed = printedCases(part);
  const where = { view, label: own.label, texts: part.texts };
  if (printed.length > 0)
    expect({ ...where, printed }).toEqual({ ...where, printed: expect.arrayContaining([own.cases]) });
  else if (
    [...part.texts.slice(1), ...part.headed.map(({ value }) => value)].some((each) => /^\d[\d,]*( \w+)?$/.test(each))
  ) {
    const words = [block.caption, ...part.texts, ...part.headed.map(({ label }) => label)].join(' ');
    expect({ ...where, words }).toEqual({
      ...where,
      words: expect.stringMatching(/events|times?\b|deviations|cases|wait/i),
    });
  }
  return filters.length;
}

/** A brush from one dot to another keeps the dots between them, and those two. */
async function checkBrush(host, { view, lineage }, { chart }) {
  if (!chart?.brush || chart.xs.length === 0) return;
  const [log] = lineage;
  const xs = chart.xs.toSorted();
  const open = [...log.cases()].filter((each) => each.get('open') === true).map(({ index }) => index);
  const dots = [...log.cases()].map(({ events }) => events.flatMap(({ time }) => time?.getTime() ?? []));
  for (const [from, to] of [
    [xs[0], xs.at(-1)],
    [xs[xs.length >> 2], xs[xs.length >> 1]],
  ]) {
    const logs = [];
    for (const action of brushActions(chart, from, to)) logs.push(await logAfter(host, lineage, action));
    const within = (x) => x >= from && x <= to;
    if (view !== 'dotted-chart') continue;
    if (chart.x.format === 'time') {
      expect(logs[0].eventCount).toBe(xs.filter(within).length);
      expect(logs[1].caseCount).toBe(dots.filter((times) => times.length > 0 && times.every(within)).length);
    } else {
      const { cases } = await host.run('case-table', { log });
      const closed = cases.toTable().rows.filter(({ seconds }, index) => seconds !== null && !open.includes(index));
      expect(logs[0].caseCount).toBe(closed.filter(({ seconds }) => within(seconds)).length);
    }
  }
}

test('in every view, an action keeps as many cases as it says, and as its part shows', async () => {
  const folder = folderWith();
  const host = await hostIn(folder);
  const [shown, clicked] = [new Set(), new Set()];
  const property = fc.asyncProperty(awkwardLog, fc.boolean(), async (shape, hasOpenCases) => {
    let start = await readLog(host, folder, shape);
    const ends = shape.traces.slice(0, 2).map((trace) => trace.at(-1));
    if (hasOpenCases) start = (await extend(host, start, { step: 'mark-open', args: { ends } })).slice(0, 1);
    for await (const showing of displaysOf(host, start)) {
      shown.add(showing.view);
      for (const block of blocksIn(showing.display)) {
        await checkBrush(host, showing, block);
        for (const part of partsOf(block)) if (await checkPart(host, showing, block, part)) clicked.add(showing.view);
      }
    }
  });
  await fc.assert(property, {
    seed: 24,
    numRuns: 6,
    endOnFailure: true,
  });
  // A view that is missing here needs a chain in CHAINS.
  expect(VIEWS.map(({ id }) => id).filter((id) => !shown.has(id))).toEqual([]);
  // These offer filters only where the logs give them something to find.
  expect([...clicked]).toEqual(
    expect.arrayContaining(['ageing-view', 'causes-view', 'drift-view', 'log-findings', 'rework-view']),
  );
});

/** The figures and cells as a page shows them, but for those whose heading names the zone. */
function timesWithoutHeading(block) {
  const figures = (block.figures ?? []).filter(({ label }) => !label.includes('UTC'));
  const rows = block.table ? tableData(block).rows : [];
  const cells = rows.flatMap((row) => row.filter((_, column) => !block.table.columns[column].label?.includes('UTC')));
  return [...figures.map(({ value, format }) => formatValue(value, format)), ...cells.map((cell) => cell.text ?? cell)];
}

test.each([[['a']], [['a', 'a', 'b']]])(
  'no view or message of the one case %j says "1 cases", and times name their zone',
  async (trace) => {
    const folder = folderWith();
    const host = await hostIn(folder);
    const start = await readLog(host, folder, { traces: [trace], cases: 1, times: 'exact', work: 'starts', seed: 1 });
    const texts = [];
    for await (const { view, display } of displaysOf(host, start)) {
      for (const block of blocksIn(display)) {
        const parts = partsOf(block);
        const spans = block.chart?.series?.flatMap(({ spans = [] }) => spans.map(({ tooltip }) => tooltip)) ?? [];
        const own = [block.title, block.caption, ...spans, ...parts.flatMap(({ texts }) => texts)];
        texts.push(...own.map((text) => `${view}: ${text}`));
        texts.push(...timesWithoutHeading(block).map((text) => `${view}: ${text}`));
      }
    }
    const said = [...new Set([...texts, ...host.messages])];
    expect(
      said.filter((text) => /(?<![\w,.])1 (more |other )?(?!is\b|has\b|was\b|as\b|ms\b)[a-z]+s\b/.test(text)),
    ).toEqual([]);
    expect(said.filter((text) => /\d \d\d:\d\d:\d\d(?! UTC)/.test(text))).toEqual([]);
  },
);
