// The workbench's tabs for a log.
import { type Block, type Context, Display, EventLog, oneOf, Type, View } from 'sluice-pm/sdk';
import { type CaseListSettings, caseList } from './case-list.js';
import { type DottedSettings, dottedChart } from './dotted-chart.js';
import { liveMap, type MapSettings } from './live-map.js';
import { slowestPath, spectrum } from './spectrum.js';
import { timeline } from './timeline.js';
import { variantList } from './variant-list.js';

const tab = { inputs: { log: EventLog }, only: 'workbench' } as const;
const percent = (description: string) =>
  Type.Optional(Type.Integer({ minimum: 0, maximum: 100, unit: 'percent', description }));

/** A log without events has nothing to draw. */
async function unlessEmpty(
  log: EventLog,
  title: string,
  draw: () => Display | Block | Promise<Display>,
): Promise<{ view: Display }> {
  const text = 'This log has no events. If a filter has taken them all out, switch it off or change it.';
  const drawn = log.eventCount > 0 ? await draw() : ({ kind: 'text', text } as const);
  return { view: drawn instanceof Display ? drawn : new Display(title, [drawn]) };
}

@View({
  id: 'process-map',
  title: 'Map',
  summary: 'Draws the process map, with as many activities and paths as its sliders ask for.',
  examples: ['read example.xes | process-map paths=50 show=waiting play=true | write map.html'],
  ...tab,
  order: -6,
  params: {
    activities: percent('How many to draw, the most frequent first.'),
    paths: percent('Those that keep the map connected are always drawn.'),
    show: oneOf(['frequency', 'waiting', 'working'], { default: 'frequency' }),
    aggregate: oneOf(['mean', 'median', 'total'], { default: 'mean', title: 'Times as' }),
    play: Type.Boolean({ default: false, title: 'Play the cases' }),
  },
})
export class ProcessMap {
  run({ log, ...settings }: { log: EventLog } & MapSettings, context: Context) {
    return unlessEmpty(log, 'Process map', () => liveMap(log, settings, context));
  }
}

@View({
  id: 'variant-list',
  title: 'Variants',
  summary: "Lists a log's variants.",
  examples: ['read example.xes | variant-list'],
  ...tab,
  order: 2,
})
export class VariantList {
  run({ log }: { log: EventLog }) {
    return unlessEmpty(log, 'Variants', () => variantList(log));
  }
}

@View({
  id: 'case-list',
  title: 'Cases',
  summary: "Lists a log's cases.",
  examples: ['read example.xes | case-list', 'read example.xes | case-list sort=slowest search=partner'],
  ...tab,
  order: 3,
  params: {
    sort: oneOf(['log', 'slowest', 'fastest', 'earliest', 'latest', 'most events', 'fewest events'], {
      default: 'log',
      title: 'Sort all by',
      description: 'Which cases come first.',
    }),
    search: Type.Optional(
      Type.String({ title: 'Search all', description: "Text in a case's id or in one of its attributes." }),
    ),
  },
})
export class CaseList {
  run({ log, ...settings }: { log: EventLog } & CaseListSettings) {
    return unlessEmpty(log, 'Cases', () => caseList(log, settings));
  }
}

@View({
  id: 'case-timeline',
  title: 'Timeline',
  summary: "Shows one case's events in time, with their attributes.",
  examples: ['read example.xes | case-timeline'],
  ...tab,
  order: 4,
  params: { id: Type.Optional(Type.String({ title: 'Case', description: 'By default, the first.' })) },
})
export class CaseTimeline {
  run({ log, id }: { log: EventLog; id?: string }, context: Context) {
    return unlessEmpty(log, 'Timeline', async () => {
      const found = id === undefined ? log.caseAt(0) : log.caseById(id);
      if (!found)
        return new Display('Timeline', [
          { kind: 'text', text: `This log has no case "${id}". A filter may have taken it out.` },
        ]);
      const [details] = await context.view(
        Object.values(await context.run<string>('show-case', { log, id: found.id }))[0],
      );
      return new Display(details.title, [...timeline(log, found), ...details.blocks], { id: found.id });
    });
  }
}

@View({
  id: 'dotted-chart',
  title: 'Dotted chart',
  summary: 'Draws every event as a dot, in a row for its case.',
  examples: ["read example.xes | dotted-chart axis='time in case' order=duration | write dots.html"],
  ...tab,
  order: 5,
  params: {
    axis: oneOf(['time', 'time in case', 'time of day'], { default: 'time' }),
    order: oneOf(['start', 'end', 'duration', 'log'], { default: 'start', title: 'Cases by' }),
    colour: Type.Optional(Type.String({ description: 'An attribute. By default, the activity.' })),
  },
})
export class DottedChart {
  run({ log, ...settings }: { log: EventLog } & DottedSettings) {
    return unlessEmpty(log, 'Dotted chart', () => dottedChart(log, settings));
  }
}

@View({
  id: 'performance-spectrum',
  title: 'Spectrum',
  summary: 'Draws a line for each time that a case takes a path, to show queues and batches over time.',
  examples: ['read example.xes | performance-spectrum | write spectrum.html'],
  references: [
    {
      authors: ['Denisov, Vadim', 'Fahland, Dirk', 'van der Aalst, Wil M. P.'],
      title: 'Unbiased, Fine-Grained Description of Processes Performance from Event Data',
      ...{ year: 2018, conference: 'Business Process Management (BPM 2018)' },
    },
  ],
  ...tab,
  order: 6,
  params: {
    path: Type.Optional(
      Type.Array(Type.String(), {
        suggest: 'activity',
        description: 'Activities that follow each other. By default, round the longest wait.',
      }),
    ),
  },
})
export class PerformanceSpectrum {
  run({ log, path }: { log: EventLog; path?: string[] }) {
    return unlessEmpty(log, 'Performance spectrum', () => {
      const chosen = path ?? slowestPath(log);
      return new Display('Performance spectrum', [spectrum(log, chosen)], { path: chosen });
    });
  }
}

@View({
  id: 'model-offers',
  title: 'Model',
  summary: 'Offers to find a model, and where the cases deviate from it.',
  examples: ['read example.xes | model-offers'],
  ...tab,
  order: 7,
})
export class ModelOffers {
  run() {
    const next = [{ step: 'align' }];
    const blocks: Block[] = [
      {
        ...{ kind: 'text', title: 'A good model, with no tuning' },
        text: 'Tries several miners, picks a small model that describes the cases well, and marks where they deviate from it.',
        actions: [{ label: 'Find a model', step: 'discover', next }],
      },
      {
        ...{ kind: 'text', title: 'A model with a slider' },
        text: 'The slider says how much rare behaviour to leave out. The model and its deviations follow as it moves.',
        actions: [
          { label: 'Inductive miner', step: 'inductive-miner', args: { noise: 0.2 }, next },
          { label: 'Directly-follows miner', step: 'follows-miner', next },
        ],
      },
    ];
    return { view: new Display('Model', blocks) };
  }
}
