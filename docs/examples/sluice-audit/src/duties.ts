import { Checker, type Context, Converter, Display, EventLog, Table, Type, Verdict, View } from 'sluice-pm/sdk';

interface Duty {
  readonly case: string;
  readonly resource: string;
  readonly activities: readonly string[];
}

/** What each resource did in each case. Its fields are plain data, so it needs no codec. */
export class Duties {
  static readonly typeId = 'audit.Duties';

  constructor(readonly all: readonly Duty[]) {}

  toJSON(): readonly Duty[] {
    return this.all;
  }
}

// A converter, so that a step that takes Duties takes a log too.
@Converter({
  id: 'duties',
  summary: 'Lists what each resource did in each case.',
  examples: ['read example.xes | duties'],
  inputs: { log: EventLog },
  outputs: { duties: Duties },
})
export class ListDuties {
  run({ log }: { log: EventLog }, context: Context) {
    const all: Duty[] = [];
    for (const { id, events } of log.cases()) {
      context.checkpoint();
      for (const resource of new Set(events.flatMap((event) => event.resource ?? []))) {
        const own = events.filter((event) => event.resource === resource);
        all.push({ case: id, resource, activities: [...new Set(own.map((event) => event.activity))] });
      }
    }
    return { duties: new Duties(all) };
  }
}

@View({ id: 'duties-view', summary: 'Shows who had several duties in one case.', inputs: { duties: Duties } })
export class DutiesView {
  run({ duties }: { duties: Duties }) {
    const several = duties.all.filter(({ activities }) => activities.length > 1);
    return { view: new Display('Several duties in one case', [{ kind: 'table', table: new Table(several) }]) };
  }
}

@Checker({
  id: 'four-eyes',
  summary: 'Checks that nobody does both of two activities in one case.',
  examples: ['read example.xes | four-eyes "Pick goods,Ship goods"'],
  inputs: { duties: Duties },
  params: { activities: Type.Array(Type.String(), { minItems: 2, maxItems: 2, description: 'The two activities.' }) },
})
export class FourEyes {
  run({ duties, activities }: { duties: Duties; activities: string[] }) {
    const breach = duties.all.find((duty) => activities.every((activity) => duty.activities.includes(activity)));
    if (!breach) return { verdict: Verdict.holds() };
    return { verdict: Verdict.violated(`${breach.resource} did both in case ${breach.case}`, breach) };
  }
}
