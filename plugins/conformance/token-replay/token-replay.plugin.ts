import { closedCases, listedVariants } from 'sluice-pm/experimental';
import { matchLabels } from 'sluice-pm/plugins/nets';
import {
  type Block,
  type Context,
  Converter,
  Display,
  EventLog,
  formatValue,
  Graph,
  netGraph,
  PetriNet,
  Replayer,
  Table,
  Type,
  View,
} from 'sluice-pm/sdk';
import { replayTokens } from './replay-tokens.js';
import { COUNT_COLUMNS, TokenReplay } from './token-replay.js';

@Replayer({
  id: 'token-replay',
  title: 'Replay a log by counting tokens',
  summary: 'Replays each case on a net, and counts the tokens that are missing or remain.',
  keywords: ['conformance', 'fitness', 'TBR', 'check against a model'],
  description:
    'A case that the net can run is always found fitting. Fitness is ½(1 − missing/consumed) + ½(1 − remaining/produced).',
  references: [
    {
      authors: ['Rozinat, Anne', 'van der Aalst, Wil M. P.'],
      title: 'Conformance Checking of Processes Based on Monitoring Real Behavior',
      year: 2008,
      journal: 'Information Systems',
      doi: '10.1016/j.is.2007.07.001',
    },
  ],
  examples: ['read example.xes | inductive-miner noise=0.2 | token-replay'],
  inputs: { log: EventLog, net: PetriNet },
  outputs: { replay: TokenReplay },
  params: {
    maxStates: Type.Integer({
      minimum: 1,
      maximum: 10_000_000,
      default: 200_000,
      description: 'How many markings the search for a fitting run of one case may visit.',
    }),
  },
})
export class ReplayTokens {
  run({ log: all, net, maxStates }: { log: EventLog; net: PetriNet; maxStates: number }, context: Context) {
    const log = closedCases(all, context);
    const replay = replayTokens(log, matchLabels(net, log, context), { maxStates, monitor: context });
    const undecided = replay.sum(({ fits }) => Number(fits === null));
    if (undecided > 0)
      context.warn(
        `Whether ${undecided} of the cases fit is unknown, and their tokens are counted greedily. Raise maxStates, or use align.`,
      );
    return { replay };
  }
}

const inputs = { replay: TokenReplay };

@View({
  id: 'token-replay-view',
  summary: 'Shows the fitness, and the places where tokens are missing or remain.',
  inputs,
})
export class TokenReplayView {
  run({ replay }: { replay: TokenReplay }) {
    const { summary, net } = replay;
    const figures = [
      { label: 'Log fitness', value: summary.fitness, format: 'percent' } as const,
      { label: 'Cases', value: summary.cases },
      { label: 'Fitting cases', value: summary.fitting },
      { label: 'Produced', value: summary.produced },
      { label: 'Consumed', value: summary.consumed },
      { label: 'Missing', value: summary.missing },
      { label: 'Remaining', value: summary.remaining },
      { label: 'Unknown events', value: summary.unknownEvents },
    ];
    const rows = replay.places
      .map((tokens, index) => ({
        ...tokens,
        before: net.transitions.flatMap(
          ({ label, inputs }) => (inputs.some(({ place }) => place === index) && label) || [],
        ),
      }))
      .filter(({ missing, remaining }) => missing + remaining > 0)
      .sort((a, b) => b.missing + b.remaining - a.missing - a.remaining);
    const table = new Table(rows, [
      { key: 'place', label: 'Place' },
      { key: 'before', label: 'Leads to' },
      ...COUNT_COLUMNS,
    ]);
    const blocks: Block[] = [{ kind: 'figures', figures }];
    if (rows.length > 0) blocks.push({ kind: 'table', title: 'Where tokens are missing or remain', table });
    return { view: new Display('Token replay', blocks) };
  }
}

@View({
  id: 'token-places-view',
  summary: "Draws the net with its missing and remaining tokens, above each variant's.",
  inputs,
  only: 'report',
  order: 1,
})
export class TokenPlacesView {
  run({ replay }: { replay: TokenReplay }) {
    const { count, caption } = listedVariants(replay.log);
    const traces = replay.traces().slice(0, count);
    const rows = traces.map(({ variant: { cases, activities }, diagnosis }, index) => ({
      variant: index + 1,
      cases,
      ...replay.findings(diagnosis),
      activities,
    }));
    const columns = [{ key: 'variant', label: 'Variant' }, { key: 'cases', label: 'Cases' }, ...replay.findingColumns];
    return {
      view: new Display('Tokens by place and variant', [
        {
          kind: 'graph',
          graph: tokenGraph(replay),
          filters: 'tokens',
          caption: 'Choose a marked place to list only the variants that deviate there.',
          legend: [
            { tone: 'bad', symbol: '−', text: 'missing tokens' },
            { tone: 'warning', symbol: '+', text: 'remaining tokens' },
          ],
        },
        {
          kind: 'table',
          id: 'tokens',
          caption,
          tags: traces.map(({ diagnosis }) => diagnosis.faultyPlaces.map(String)),
          table: new Table(rows, [...columns, { key: 'activities', label: 'Activities', format: 'sequence' }]),
        },
      ]),
    };
  }
}

@Converter({
  id: 'token-replay-to-graph',
  summary: 'Draws a net with its missing and remaining tokens.',
  examples: ['read example.xes | inductive-miner noise=0.2 | token-replay | write tokens.svg'],
  inputs,
  outputs: { graph: Graph },
})
export class TokenReplayToGraph {
  run({ replay }: { replay: TokenReplay }) {
    return { graph: tokenGraph(replay) };
  }
}

function tokenGraph({ net, places }: TokenReplay): Graph {
  return netGraph(net, {
    place({ index, name }) {
      const { missing, remaining } = places[index];
      if (missing + remaining === 0) return undefined;
      const label = [missing && `−${formatValue(missing)}`, remaining && `+${formatValue(remaining)}`]
        .filter(Boolean)
        .join(' ');
      return {
        label,
        tone: missing > 0 ? 'bad' : 'warning',
        tag: String(index),
        tooltip: `${name}: ${missing} missing, ${remaining} remaining`,
      };
    },
  });
}
