import { AttributeTableBuilder, type Context, EventLog, oneOf, SluiceError, Transformer, Type } from 'sluice-pm/sdk';
import { compileOn, type Level } from './log-scope.js';

@Transformer({
  id: 'derive',
  title: 'Add a calculated attribute',
  summary: 'Stores the value of an expression as an attribute of each case, or of each event.',
  keywords: ['formula', 'calculated column', 'enrich', 'SLA', 'KPI', 'new column'],
  description: 'It takes the expressions of where=. Where the value is missing, the case or event lacks the attribute.',
  examples: [
    "read example.xes | derive name=late value='duration > 10d' | case-table",
    "read example.xes | derive name=waited value='wait / 1h' level=event | attributes",
  ],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    name: Type.String({ minLength: 1, description: 'The key of the attribute. One that exists is replaced.' }),
    value: Type.String({ description: 'The expression, such as sum(cost:total) / amount.' }),
    level: oneOf(['case', 'event'], { default: 'case', description: 'What gets the attribute.' }),
  },
})
export class Derive {
  run({ log, name, value, level }: { log: EventLog; name: string; value: string; level: Level }, context: Context) {
    const get = compileOn(log, value, { level, warn: context.warn });
    const types = new Set<string>();
    const each = (visit: (result: ReturnType<typeof get>) => void) => {
      for (let index = 0; index < log.caseCount; index++) {
        context.checkpoint();
        if (level === 'case') visit(get(index, -1));
        else
          for (let event = log.offsets.get(index); event < log.offsets.get(index + 1); event++)
            visit(get(index, event));
      }
    };
    // One key has one type, which only a first pass can tell.
    let isWhole = true;
    each((result) => {
      if (result !== undefined) types.add(result instanceof Date ? 'date' : typeof result);
      if (typeof result === 'number' && !Number.isSafeInteger(result)) isWhole = false;
    });
    if (types.size > 1)
      throw new SluiceError(`The expression gives values of several types: ${[...types].join(', ')}.\nMake them one.`);
    if (types.size === 0 && log.eventCount > 0) context.warn(`No ${level} has a value for it.`);
    const table = new AttributeTableBuilder();
    const writer = table.writer(name);
    each((result) => {
      if (typeof result === 'number') writer[isWhole ? 'int' : 'float'](result);
      else if (typeof result === 'string') writer.string(result);
      else if (typeof result === 'boolean') writer.boolean(result);
      else if (result) writer.date(Number(result));
      table.endRow();
    });
    const part = level === 'case' ? 'caseAttributes' : 'eventAttributes';
    return { log: log.with({ [part]: log[part].withColumns(table.finish()) }) };
  }
}
