import { warnOfControls } from 'sluice-pm/plugins/xml';
import {
  Analyser,
  type Context,
  Converter,
  EventFacts,
  EventLog,
  Exporter,
  Graph,
  keyParams,
  type OutputFile,
  oneOf,
  View,
} from 'sluice-pm/sdk';
import { writeGraphml } from './graphml.js';
import { METRICS, type Metric, SocialNetwork, socialNetwork } from './network.js';
import { networkDisplay, networkGraph } from './network-display.js';

@Analyser({
  id: 'social-network',
  title: 'Show who works with whom',
  summary: 'Finds who hands work to whom, who works together, and who does similar work.',
  keywords: [
    'handover',
    'SNA',
    'organisation',
    'resource',
    'who works with whom',
    'handoff',
    'collaboration',
    'organization',
  ],
  references: [
    {
      authors: ['van der Aalst, Wil M. P.', 'Reijers, Hajo A.', 'Song, Minseok'],
      title: 'Discovering Social Networks from Event Logs',
      year: 2005,
      journal: 'Computer Supported Cooperative Work',
      doi: '10.1007/s10606-005-9005-9',
    },
  ],
  examples: [
    'read example.xes | social-network',
    'read example.xes | social-network metric=similar-activities | write alike.svg',
  ],
  inputs: { log: EventLog },
  outputs: { network: SocialNetwork },
  params: {
    metric: oneOf(METRICS, { default: 'handover', description: 'What an edge measures.' }),
    resourceKey: keyParams.resourceKey,
    activityKey: keyParams.activityKey,
  },
})
export class FindSocialNetwork {
  run(
    { log, metric, ...keys }: { log: EventLog; metric: Metric; resourceKey: string; activityKey?: string },
    context: Context,
  ) {
    return { network: socialNetwork(new EventFacts(log, keys, context.warn), metric, context) };
  }
}

@View({
  id: 'social-network-view',
  summary: 'Shows a social network as a graph, a heat map and a table.',
  inputs: { network: SocialNetwork },
})
export class SocialNetworkView {
  run({ network }: { network: SocialNetwork }) {
    return { view: networkDisplay(network) };
  }
}

@Converter({
  id: 'social-network-to-graph',
  summary: 'Draws the busiest resources of a social network and their strongest ties.',
  inputs: { network: SocialNetwork },
  outputs: { graph: Graph },
})
export class SocialNetworkToGraph {
  run({ network }: { network: SocialNetwork }) {
    return { graph: networkGraph(network) };
  }
}

@Exporter({
  id: 'graphml-exporter',
  summary: 'Writes a whole social network as GraphML.',
  examples: ['read example.xes | social-network | write handover.graphml'],
  format: 'graphml',
  extensions: ['.graphml'],
  inputs: { network: SocialNetwork },
})
export class GraphmlExporter {
  run({ network, file }: { network: SocialNetwork; file: OutputFile }, { warn }: Context) {
    warnOfControls(
      network.nodes.map(({ name }) => name),
      warn,
    );
    writeGraphml(network, file);
  }
}
