import { causesOfSlowness } from 'sluice-pm/plugins/causes';
import { findDrift } from 'sluice-pm/plugins/drift';
import { checkData } from 'sluice-pm/plugins/inspection';
import { type Dfg, discoverDfg } from 'sluice-pm/plugins/logs';
import { findRework } from 'sluice-pm/plugins/rework';
import { type Block, type Context, Display, EventLog, formatValue, Keys, Table, View } from 'sluice-pm/sdk';
import {
  byWait,
  clearestChange,
  costliestRework,
  type Finding,
  longestWait,
  strongestCause,
  worstFlaw,
} from './findings.js';

/** A larger log is sampled, so that the findings stay a small part of a report's time. */
const MOST_EVENTS = 500_000;
const MOST_WAITS = 10;
/** Fewer cases than this are anecdotes. */
const LEAST_CASES = 10;

@View({
  id: 'log-findings',
  title: 'Findings',
  summary:
    "Says in a few sentences where a log's cases wait, what they repeat, why they are slow, what changed and what is flawed.",
  inputs: { log: EventLog },
  only: 'report',
  order: -1,
})
export class LogFindings {
  async run({ log: whole }: { log: EventLog }, context: Context) {
    const log = sampled(whole, context);
    const found = log.caseCount < LEAST_CASES ? [] : await findingsOf(log, context);
    const remarks = [
      ...(found.length === 0
        ? [log.caseCount < LEAST_CASES ? 'There are too few cases to draw conclusions.' : 'Nothing stands out.']
        : []),
      ...(log === whole
        ? []
        : [
            `These figures are of ${formatValue(log.caseCount)} cases, drawn at random from ${formatValue(whole.caseCount)}.`,
          ]),
      ...(log.clock.hours ? [`Durations count ${log.clock.description}.`] : []),
    ];
    const tabs = found.map(({ label, blocks }) => ({
      label,
      blocks: blocks.map((block, at) => (at === 0 ? { ...block, anchor: label } : block)),
    }));
    const blocks: Block[] = [
      ...found.map(
        ({ label, text, action }): Block => ({ kind: 'text', text, evidence: label, actions: action && [action] }),
      ),
      ...remarks.map((text): Block => ({ kind: 'text', text, tone: 'muted' })),
      ...(tabs.length > 0 ? [{ kind: 'tabs', title: 'Evidence', tabs } as const] : []),
    ];
    return { view: new Display('Event log', blocks) };
  }
}

function sampled(log: EventLog, context: Context): EventLog {
  return log.eventCount <= MOST_EVENTS ? log : log.filterCases(() => context.random() * log.eventCount < MOST_EVENTS);
}

async function findingsOf(
  log: EventLog,
  context: Context,
): Promise<(Finding & { label: string; blocks: readonly Block[] })[]> {
  const found: Awaited<ReturnType<typeof findingsOf>> = [];
  const add = async (label: string, finding: Finding | undefined, evidence: object | Block[]) => {
    if (!finding) return;
    const blocks = Array.isArray(evidence)
      ? evidence
      : (await context.view(evidence)).flatMap((display) => display.blocks);
    found.push({ ...finding, label, blocks });
  };
  const [dfg, quality] = [discoverDfg(log, undefined, context), checkData(log, context)];
  await add('Waits', longestWait(dfg, log.eventAttributes.has(Keys.start)), [waitTable(dfg)]);
  // Until they are paired, a start and its end look like a repeat.
  if (!quality.rows.some(({ check, share }) => check === 'unpairedStart' && share > 0.01)) {
    const rework = findRework(log, context);
    await add('Rework', costliestRework(rework, log.caseCount), rework);
  }
  if (dfg.edges.some(({ totalWaitSeconds }) => totalWaitSeconds)) {
    const causes = causesOfSlowness(log, context);
    await add('Causes', strongestCause(causes), causes);
    const drift = findDrift(log, {}, { checkpoint: () => context.checkpoint(), progress() {}, warn() {} });
    await add('Change', clearestChange(drift), drift);
  }
  await add('Data', worstFlaw(quality), quality);
  return found;
}

function waitTable(dfg: Dfg): Block {
  const edges = byWait(dfg).slice(0, MOST_WAITS);
  return {
    kind: 'table',
    caption: "The paths with the most time from one event's end to the next one's start, over all cases.",
    table: new Table(
      edges,
      dfg.toTable().columns.filter(({ key }) => key !== 'meanSeconds' && key !== 'p95WaitSeconds'),
    ),
    rowActions: edges.map(({ from, to }) => [
      { label: 'Keep the cases with this path', step: 'filter-cases', args: { directly: [from, to] } },
    ]),
  };
}
