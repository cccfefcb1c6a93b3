import { openMarks, withOpenMarks } from 'sluice-pm/experimental';
import { type Context, EventLog, Transformer, UsageError } from 'sluice-pm/sdk';
import { activityCodes, listOf } from './conditions.js';

@Transformer({
  id: 'trim-cases',
  title: 'Cut cases between two activities',
  summary: 'Cuts each case down to the stretch from one activity to another.',
  keywords: ['between', 'endpoints', 'subprocess', 'prefix', 'suffix'],
  description: 'A case that lacks either is dropped. Leave one out to keep that end of each case.',
  examples: ["read example.xes | trim-cases first='Confirm order' last='Ship goods' | log-summary"],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    first: listOf('It begins with the first event of one of these activities.'),
    last: listOf('It ends with the first event of one of these after that.'),
  },
})
export class TrimCases {
  run({ log, first, last }: { log: EventLog; first?: string[]; last?: string[] }, context: Context) {
    if (!first && !last) throw new UsageError('It needs first=, last= or both.');
    const [firsts, lasts] = [first, last].map((names) => names && activityCodes(log, names, context.warn));
    const { offsets, activityCodes: codes } = log;
    const kept = new Uint8Array(log.eventCount);
    for (let index = 0; index < log.caseCount; index++) {
      context.checkpoint();
      const end = offsets.get(index + 1);
      const next = (wanted: readonly number[], from: number): number => {
        let event = from;
        while (event < end && !wanted.includes(codes.get(event))) event++;
        return event;
      };
      const from = firsts ? next(firsts, offsets.get(index)) : offsets.get(index);
      const to = lasts ? next(lasts, firsts ? from + 1 : from) : end - 1;
      if (to < end) kept.fill(1, from, to + 1);
    }
    const trimmed = log.filterEvents((event) => kept[event] === 1);
    const marks = openMarks(trimmed);
    // A case that has reached `last` is over, as far as the stretch goes.
    return {
      log: marks && last ? withOpenMarks(trimmed, { ...marks, flags: new Uint8Array(trimmed.caseCount) }) : trimmed,
    };
  }
}
