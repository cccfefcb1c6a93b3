// A model that was drawn by hand or mined by another tool rarely spells its activities exactly as the log does.
import { type Context, didYouMean, type EventLog, Keys, Lifecycle, NetBuilder, type PetriNet } from 'sluice-pm/sdk';

const MOST_NAMED = 5;
/** As in `Pay+complete` or `Pay (complete)`. ProM 5 puts a line break there, or the two characters `\n`. */
const TRANSITION = `(?:${Lifecycle.standardTransitions.join('|')})`;
const SUFFIX = new RegExp(`(?<=\\S)\\s*(?:(?:\\+|\\\\n|\\n)\\s*${TRANSITION}|\\(${TRANSITION}\\))\\s*$`, 'i');

const withoutSuffix = (label: string): string => label.replace(SUFFIX, '');
const singleSpaced = (label: string): string => label.replace(/\s+/g, ' ').trim();
const unspaced = (label: string): string => label.replace(/\s+/g, '');

/** The net with the lifecycle transition taken off the end of each label. */
export function dropSuffixes(net: PetriNet): PetriNet {
  return relabelled(net, withoutSuffix);
}

/**
 * The net with the log's spelling for each label that differs from an activity only in white space. It warns of the
 * labels that the log still lacks, with the likely cure. Call it before replaying a log on a net.
 */
export function matchLabels(net: PetriNet, log: EventLog, context: Pick<Context, 'warn' | 'note'>): PetriNet {
  const labels = new Set(net.transitions.flatMap(({ label }) => label ?? []));
  const activities = new Set(log.activities);
  const unlabelled = log.activities.filter((activity) => !labels.has(activity));
  const [bySpacing, byLetters] = [indexBy(log.activities, singleSpaced), indexBy(unlabelled, unspaced)];
  const respelt = new Map<string, string>();
  const lacking: string[] = [];
  for (const label of [...labels].filter((label) => !activities.has(label))) {
    const activity = bySpacing.get(singleSpaced(label)) ?? byLetters.get(unspaced(label));
    if (activity === undefined) lacking.push(label);
    else respelt.set(label, activity);
  }
  if (respelt.size > 0)
    context.note(`Labels that differ from the log's only in white space are matched: ${listed([...respelt.keys()])}.`);
  const matched = indexBy(
    [...labels].map((label) => respelt.get(label) ?? label).filter((label) => activities.has(label)),
    singleSpaced,
  );
  const twins = unlabelled.filter((activity) => (matched.get(singleSpaced(activity)) ?? activity) !== activity);
  if (twins.length > 0)
    context.warn(
      `The log spells an activity in two ways, and the model has only the other: ${listed(twins)}. Join them with rename-activities.`,
    );
  if (lacking.length > 0 && log.eventCount > 0) {
    const problem =
      lacking.length === labels.size
        ? `The log and the model share no activity: the log has ${JSON.stringify(log.activities[0])}, the model ${listed(lacking)}.`
        : `The model has labels that the log never has: ${listed(lacking)}.`;
    context.warn(`${problem} ${cureFor(lacking, unlabelled, log)}`);
  }
  return respelt.size === 0 ? net : relabelled(net, (label) => respelt.get(label) ?? label);
}

function cureFor(lacking: readonly string[], unlabelled: readonly string[], log: EventLog): string {
  const [inModel, inLog] = [lacking, unlabelled].map((names) => new Set(names.map(singleSpaced)));
  if (lacking.some((label) => inLog.has(singleSpaced(withoutSuffix(label))))) {
    const classify = log.eventAttributes.has(Keys.lifecycle)
      ? `, or put it on the log's with classify keys=${Keys.name},${Keys.lifecycle}`
      : '';
    return `Take the lifecycle suffix off the model's labels with edit-net dropSuffix=true${classify}.`;
  }
  if (unlabelled.some((activity) => inModel.has(singleSpaced(withoutSuffix(activity)))))
    return `The log's activities have a lifecycle suffix; classify keys=${Keys.name} leaves it out.`;
  const marked = lacking.map((label) => /^(invisible|tau|silent|skip)/i.exec(label)?.[0]).find(Boolean);
  const silent = `If they stand for no event, make them silent with edit-net silent=${marked ? `'${marked}*'` : ''}.`;
  const other = unlabelled.length > 0 ? ' If the log names them otherwise, use classify or rename-activities.' : '';
  return silent + other + didYouMean(lacking[0], unlabelled.slice(0, 1000));
}

/** The first name that has each key. */
function indexBy(names: readonly string[], keyOf: (name: string) => string): Map<string, string> {
  return new Map(names.toReversed().map((name) => [keyOf(name), name]));
}

function listed(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => JSON.stringify(name.slice(0, 80)));
  return shown.join(', ') + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '');
}

function relabelled(net: PetriNet, rename: (label: string) => string): PetriNet {
  const builder = new NetBuilder(net);
  for (const { id, label } of net.transitions) if (label !== null) builder.relabel(id, rename(label));
  return builder.build();
}
