import { observedTimes } from 'sluice-pm/experimental';
import {
  Analyser,
  type Context,
  Display,
  EventLog,
  Keys,
  oneOf,
  optional,
  ReplayedLog,
  requireAttribute,
  Type,
  View,
} from 'sluice-pm/sdk';
import { changeBlocks, trendBlocks } from './display.js';
import { DEFAULTS, Drift, type DriftOptions, findDrift } from './drift.js';
import { byStart, Trend, type TrendOptions, trendOf } from './trend.js';

const inputs = { log: EventLog, replayed: optional(ReplayedLog) };
const periods = {
  period: Type.Optional(
    oneOf(['day', 'week', 'month'], { description: 'By default a week, or a month in a log of over a year.' }),
  ),
  timezone: Type.Optional(Type.String({ description: 'The zone of the calendar. By default UTC.' })),
};

@Analyser({
  id: 'drift',
  title: 'Find when the process changed',
  summary: 'Finds when a process changed: which paths came or went, and which waits grew or shrank.',
  keywords: ['concept drift', 'change point', 'over time', 'what changed'],
  description:
    'It looks for changes in the share of cases that take each path, and in the wait on it. It leaves out the last cases, which the end of the log may have cut short. With times, it also gives the figures of trend.',
  references: [
    {
      authors: ['Bose, R. P. Jagadeesh Chandra', 'van der Aalst, Wil M. P.', 'Žliobaitė, Indrė', 'Pechenizkiy, Mykola'],
      title: 'Dealing With Concept Drifts in Process Mining',
      year: 2014,
      journal: 'IEEE Transactions on Neural Networks and Learning Systems',
    },
    {
      authors: ['Kovács, Solt', 'Bühlmann, Peter', 'Li, Housen', 'Munk, Axel'],
      title: 'Seeded Binary Segmentation: A General Methodology for Fast and Optimal Changepoint Detection',
      year: 2023,
      journal: 'Biometrika',
    },
  ],
  examples: ['read example.xes | drift'],
  inputs,
  outputs: { drift: Drift },
  params: {
    order: oneOf(['start', 'log'], {
      default: 'start',
      description: 'The order of the cases. The order of the log needs no times.',
    }),
    significance: Type.Number({
      exclusiveMinimum: 0,
      maximum: 1,
      default: DEFAULTS.significance,
      description: 'The risk of reporting a change where there is only chance.',
    }),
    minChange: Type.Number({
      minimum: 0,
      maximum: 1,
      default: DEFAULTS.minChange,
      description: 'The least change that counts in the share of cases with a path.',
    }),
    minCases: Type.Optional(
      Type.Integer({
        minimum: 1,
        description: 'The fewest cases between two changes. By default a twentieth of all, and at least 20.',
      }),
    ),
    ...periods,
  },
})
export class FindDrift {
  run({ log, ...options }: { log: EventLog } & DriftOptions, context: Context) {
    return { drift: findDrift(log, options, context) };
  }
}

@Analyser({
  id: 'trend',
  title: 'Show figures by week or month',
  summary: 'Gives the arrivals, open cases, duration and fitness for each week or month.',
  keywords: [
    'over time',
    'backlog',
    'work in progress',
    'monthly',
    'weekly',
    'month',
    'per month',
    'per week',
    'volume',
  ],
  description:
    'Duration and fitness are of the cases that arrive in a period. After mark-open, an open case is no completion. Fitness needs alignments or a token replay before this step.',
  examples: ['read example.xes | inductive-miner noise=0.2 | align | trend period=month'],
  inputs,
  outputs: { trend: Trend },
  params: periods,
})
export class FindTrend {
  run({ log, ...options }: { log: EventLog } & TrendOptions, context: Context) {
    requireAttribute(log, 'event', Keys.time, 'Periods need times.');
    const times = observedTimes(log);
    const trend = trendOf(log, times, byStart(times), options);
    if (trend.remark) context.warn(trend.remark);
    return { trend };
  }
}

@View({
  id: 'drift-view',
  summary: 'Shows the changes of a process, and its figures over time.',
  inputs: { drift: Drift },
})
export class DriftView {
  run({ drift }: { drift: Drift }) {
    return {
      view: new Display('Change over time', [
        ...changeBlocks(drift),
        ...(drift.periods ? trendBlocks(drift.periods) : []),
      ]),
    };
  }
}

@View({ id: 'trend-view', summary: "Shows a log's figures over time.", inputs: { trend: Trend } })
export class TrendView {
  run({ trend }: { trend: Trend }) {
    return { view: new Display('Figures over time', trendBlocks(trend)) };
  }
}
