import { counted } from 'sluice-pm/experimental';
import {
  Analyser,
  type AttributeKeys,
  Checker,
  type Context,
  Display,
  EventFacts,
  EventLog,
  Exporter,
  Importer,
  type InputFile,
  keyParams,
  type OutputFile,
  Replayer,
  Type,
  Verdict,
  View,
} from 'sluice-pm/sdk';
import { findDeviations, TemporalDeviations } from './deviations.js';
import { deviationBlocks, profileDisplay } from './displays.js';
import { discoverProfile, TemporalProfile } from './profile.js';
import { parseProfile, profileText } from './profile-file.js';

const { activityKey, timeKey, startKey } = keyParams;
const keys = { activityKey, timeKey, startKey };
const zeta = Type.Number({
  minimum: 0,
  default: 0.5,
  description: 'How many standard deviations from the mean are allowed.',
});
const references = [
  {
    authors: ['Stertz, Florian', 'Mangler, Juergen', 'Rinderle-Ma, Stefanie'],
    title: 'Temporal Conformance Checking at Runtime based on Time-infused Process Models',
    year: 2020,
    journal: 'arXiv:2008.07262',
  },
];
const saved = { format: 'temporal-profile', extensions: ['.profile.json', '.json'] };

type Logged = { log: EventLog } & Omit<AttributeKeys, 'resourceKey'>;
type Compared = Logged & { profile: TemporalProfile; zeta: number };

@Analyser({
  id: 'temporal-profile',
  title: 'Learn the usual times between activities',
  summary: 'Finds the mean and spread of the time from each activity to each later one.',
  keywords: ['duration', 'waiting'],
  references,
  examples: ['read example.xes | temporal-profile'],
  inputs: { log: EventLog },
  outputs: { profile: TemporalProfile },
  params: keys,
})
export class DiscoverTemporalProfile {
  run({ log, ...given }: Logged, context: Context) {
    return { profile: discoverProfile(new EventFacts(log, given, context.warn), context) };
  }
}

@Replayer({
  id: 'temporal-conformance',
  title: 'Find unusually early or late events',
  summary: 'Finds the pairs of events that are unusually near or far apart.',
  keywords: ['anomaly', 'outlier', 'late', 'anomalies'],
  description:
    'z − zeta is green below 0.5, yellow up to 1 and red above. Any difference from a pair that never varied is red.',
  references,
  examples: ['read example.xes | temporal-profile | temporal-conformance zeta=3'],
  inputs: { log: EventLog, profile: TemporalProfile },
  outputs: { deviations: TemporalDeviations },
  params: {
    zeta,
    limit: Type.Integer({
      minimum: 0,
      default: 50_000,
      description: 'How many of the largest deviations to list. All are counted.',
    }),
    ...keys,
  },
})
export class TemporalConformance {
  run({ log, profile, ...given }: Compared & { limit: number }, context: Context) {
    const deviations = findDeviations(new EventFacts(log, given, context.warn), profile, given, context);
    const { summary, rows, unknown } = deviations;
    if (rows.length < summary.deviations)
      context.note(`The ${rows.length} largest of ${summary.deviations} deviations are listed; limit= changes that.`);
    if (unknown.length > 0) {
      context.warn(
        `${counted(summary.unknown, 'pair of events is', 'pairs of events are')} not in the profile, most often "${unknown[0].from}" to "${unknown[0].to}".`,
      );
    }
    return { deviations };
  }
}

@Checker({
  id: 'temporal-check',
  title: 'Pass or fail on usual times',
  summary: 'Checks that a log keeps to a temporal profile.',
  description:
    'The witness is the largest deviation. With none, but with pairs that the profile lacks, the verdict is unknown.',
  examples: ['read example.xes | temporal-profile | temporal-check zeta=6'],
  inputs: { log: EventLog, profile: TemporalProfile },
  params: { zeta, ...keys },
})
export class TemporalCheck {
  run({ log, profile, ...given }: Compared, context: Context) {
    const deviations = findDeviations(
      new EventFacts(log, given, context.warn),
      profile,
      { ...given, limit: 20 },
      context,
    );
    const { summary, rows } = deviations;
    if (rows.length + summary.unknown === 0)
      return { verdict: Verdict.holds(`No pair of events is over ${given.zeta} standard deviations from its mean.`) };
    const verdict =
      rows.length > 0
        ? Verdict.violated(
            `Deviations: ${summary.deviations}, in ${summary.cases} of ${counted(log.caseCount, 'case')}.`,
            rows[0],
          )
        : Verdict.unknown(
            `Nothing deviates, but ${counted(summary.unknown, 'pair of events is', 'pairs of events are')} not in the profile.`,
          );
    return { verdict: verdict.showing(...deviationBlocks(deviations)) };
  }
}

@Exporter({
  id: 'temporal-profile-exporter',
  summary: 'Writes a temporal profile as JSON, to check other logs against.',
  examples: ['read example.xes | temporal-profile | write usual.profile.json'],
  inputs: { profile: TemporalProfile },
  ...saved,
})
export class TemporalProfileExporter {
  run({ profile, file }: { profile: TemporalProfile; file: OutputFile }) {
    file.write(profileText(profile));
  }
}

@Importer({
  id: 'temporal-profile-importer',
  summary: 'Reads a temporal profile from JSON.',
  examples: ['read example.xes | temporal-profile | write usual.profile.json | read usual.profile.json'],
  content: /^\s*\{\s*"format"\s*:\s*"sluice-temporal-profile"/,
  outputs: { profile: TemporalProfile },
  ...saved,
})
export class TemporalProfileImporter {
  async run({ file }: { file: InputFile }) {
    return { profile: parseProfile(file.name, await file.text()) };
  }
}

@View({
  id: 'temporal-profile-view',
  summary: 'Shows a temporal profile as a heat map and a table.',
  inputs: { profile: TemporalProfile },
})
export class TemporalProfileView {
  run({ profile }: { profile: TemporalProfile }) {
    return { view: profileDisplay(profile) };
  }
}

@View({
  id: 'temporal-deviations-view',
  summary: 'Shows temporal deviations with their bands.',
  inputs: { deviations: TemporalDeviations },
})
export class DeviationsView {
  run({ deviations }: { deviations: TemporalDeviations }) {
    return { view: new Display('Temporal deviations', deviationBlocks(deviations)) };
  }
}
