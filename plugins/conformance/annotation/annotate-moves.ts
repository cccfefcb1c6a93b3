import type { Alignments } from 'sluice-pm/plugins/alignments';
import { AttributeTableBuilder, type EventLog, type Monitor } from 'sluice-pm/sdk';

/**
 * Gives each event its `move`, sync or log, and in `skipped` the activities that the model wanted right before it.
 * What was skipped after the last event is the case's `skippedAtEnd`. `log` has the cases of the alignments.
 */
export function annotateMoves(log: EventLog, alignments: Alignments, prefix: string, monitor: Monitor): EventLog {
  const [events, cases] = [new AttributeTableBuilder(), new AttributeTableBuilder()];
  const [move, before, atEnd] = [
    events.writer(`${prefix}move`),
    events.writer(`${prefix}skipped`),
    cases.writer(`${prefix}skippedAtEnd`),
  ];
  for (const aligned of alignments.cases()) {
    monitor.checkpoint();
    let skipped: (string | null)[] = [];
    for (const { kind, activity } of alignments.moves(aligned)) {
      if (kind === 'model') skipped.push(activity);
      if (kind !== 'sync' && kind !== 'log') continue;
      move.string(kind);
      if (skipped.length > 0) before.string(skipped.join(', '));
      skipped = [];
      events.endRow();
    }
    // A case that ran out of budget has no moves.
    while (events.length < log.offsets.get(aligned.index + 1)) events.endRow();
    if (skipped.length > 0) atEnd.string(skipped.join(', '));
    cases.endRow();
  }
  return log.with({
    eventAttributes: log.eventAttributes.withColumns(events.finish()),
    caseAttributes: log.caseAttributes.withColumns(cases.finish()),
  });
}
