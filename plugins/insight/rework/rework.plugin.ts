import { Analyser, type Block, type Context, Display, EventLog, Keys, Table, View } from 'sluice-pm/sdk';
import { findRework, Rework } from './rework.js';

const ROUTINE =
  ' Routine repeats are for another item each, or follow at once in many cases: they are probably no rework.';

@Analyser({
  id: 'rework',
  title: 'Find work that is done twice',
  summary: 'Finds the activities that cases do more than once, and the time that this costs.',
  keywords: ['repeats', 'loops', 'waste', 'first time right', 'twice', 'again', 'repeated'],
  description:
    'Where events have a lifecycle, only completions count. A repeat takes the time from the completion before it to its own end.',
  examples: ['read example.xes | rework'],
  inputs: { log: EventLog },
  outputs: { rework: Rework },
})
export class FindRework {
  run({ log }: { log: EventLog }, context: Context) {
    const { eventAttributes: events } = log;
    if (log.eventCount > 0 && !events.has(Keys.time))
      context.warn(`No event has a time in ${Keys.time}, so the repeats have no cost.`);
    return { rework: findRework(log, context) };
  }
}

@View({ id: 'rework-view', summary: 'Shows what is done twice, and at what cost.', inputs: { rework: Rework } })
export class ReworkView {
  run({ rework }: { rework: Rework }) {
    const { rows, columns, clock } = rework;
    if (rows.length === 0)
      return { view: new Display('Rework', [{ kind: 'text', text: 'No case repeats an activity.', tone: 'good' }]) };
    const hasWork = rows.some(({ serviceSeconds }) => serviceSeconds);
    const table: Block = {
      kind: 'table',
      caption: `The time runs from the completion before each repeat to its end, summed over all cases, in ${clock}.${rows.some(({ routine }) => routine) ? ROUTINE : ''}`,
      table: new Table(
        rows.map((row) => ({ ...row, routine: row.routine ? 'yes' : '' })),
        columns.filter(({ key }) => hasWork || key !== 'serviceSeconds'),
      ),
      rowActions: rows.map(({ activity, cases }) => [
        { label: 'Keep the cases that repeat it', step: 'filter-cases', args: { repeats: [activity] }, cases },
      ]),
    };
    return { view: new Display('Rework', [table]) };
  }
}
