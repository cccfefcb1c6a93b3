import { type Block, type Context, Display, EventLog, formatValue, Type, View } from 'sluice-pm/sdk';
import { FINDERS, MIN_CASES } from './findings.js';
import { peopleKeys } from './people-keys.js';
import { withoutCounts } from './without-counts.js';

/** A larger log is sampled, so that the findings stay a small part of a report's time. */
const MAX_EVENTS = 500_000;

@View({
  id: 'log-findings',
  title: 'Findings',
  summary:
    "Says in a few sentences how a log's cases end, where they wait, what they repeat, why they are slow, what changed and what is flawed.",
  inputs: { log: EventLog },
  only: 'report',
  order: -1,
  params: {
    people: Type.Boolean({
      default: false,
      title: 'Name people',
      description: 'Also look for causes among the attributes that name people.',
    }),
  },
})
export class LogFindings {
  async run({ log: whole, people }: { log: EventLog; people: boolean }, context: Context) {
    const log = sampled(whole, context);
    if (log.caseCount < MIN_CASES)
      return { view: new Display('Event log', [muted('There are too few cases to draw conclusions.')]) };
    const ignored = people ? [] : peopleKeys(log);
    const quiet = { random: () => context.random(), checkpoint: () => context.checkpoint(), progress() {}, warn() {} };
    const found = Object.entries(FINDERS).flatMap(([label, find]) => {
      const finding = find(log, quiet, ignored);
      return finding ? { ...finding, label } : [];
    });
    const tabs = [];
    for (const { label, evidence } of found) {
      const blocks: Block[] = Array.isArray(evidence)
        ? evidence
        : (await context.view(evidence)).flatMap((display) => display.blocks);
      tabs.push({ label, blocks: blocks.map((block, at) => (at === 0 ? { ...block, anchor: label } : block)) });
    }
    const remarks = [
      found.length === 0 ? 'Nothing stands out.' : [],
      log === whole
        ? []
        : `These figures are of ${formatValue(log.caseCount)} cases, drawn at random from ${formatValue(whole.caseCount)}.`,
      log.clock.hours ? `Durations count ${log.clock.description}.` : [],
      ignored.length > 0
        ? `No person is named: ${ignored.join(', ')} ${ignored.length > 1 ? 'were' : 'was'} left out of the search for causes. The step explain takes them in.`
        : [],
    ].flat();
    const blocks: Block[] = [
      ...found.map(
        ({ label, text, action }): Block => ({ kind: 'text', text, evidence: label, actions: action && [action] }),
      ),
      ...remarks.map(muted),
      ...(tabs.length > 0 ? [{ kind: 'tabs', title: 'Evidence', tabs } as const] : []),
    ];
    return { view: new Display('Event log', log === whole ? blocks : blocks.map(withoutCounts)) };
  }
}

const muted = (text: string): Block => ({ kind: 'text', text, tone: 'muted' });

function sampled(log: EventLog, context: Context): EventLog {
  return log.eventCount <= MAX_EVENTS ? log : log.filterCases(() => context.random() * log.eventCount < MAX_EVENTS);
}
