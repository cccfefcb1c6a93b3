import { type Context, EventLog, Transformer, Type } from 'sluice-pm/sdk';
import { mergeLogs } from './merge.js';

@Transformer({
  id: 'join-files',
  summary: 'Makes one log of two files, when read is given several.',
  helper: true,
  examples: ['read example.xes example.xes join=false'],
  inputs: { log: EventLog, other: EventLog },
  outputs: { log: EventLog },
  params: {
    join: Type.Optional(
      Type.Boolean({ description: 'Whether cases of the same id become one. By default they do, with a warning.' }),
    ),
  },
})
export class JoinFiles {
  run({ log, other, join }: { log: EventLog; other: EventLog; join?: boolean }, context: Context) {
    const isShared = [...other.cases()].some(({ id }) => log.caseById(id));
    if (isShared && join === undefined)
      context.warn(
        'Cases with the same id in several files became one. Add join=false to keep them apart, or join=true to confirm.',
      );
    return { log: mergeLogs(log, other, isShared && (join ?? true), context) };
  }
}
