import { type Context, EventLog, Keys, oneOf, requireAttribute, Transformer, Type, UsageError } from 'sluice-pm/sdk';
import { zoneOf } from './log-zone.js';

const DAYS = ['sun', 'mon', 'tue', 'wed', 'thu', 'fri', 'sat'] as const;

interface Args {
  log: EventLog;
  days: (typeof DAYS)[number][];
  from: string;
  to: string;
  timezone?: string;
  holidays: string[];
}

@Transformer({
  id: 'working-hours',
  title: 'Count only working time',
  summary: 'Makes every later step count only working time in a duration.',
  keywords: [
    'business hours',
    'calendar',
    'holidays',
    'weekend',
    'shift',
    'SLA',
    'office hours',
    'working days',
    'business days',
    'weekends',
  ],
  description:
    'The times of the events stay as they are. Working time is shown in hours; in a parameter or an expression, 1d is still 24 of them.',
  examples: ['read example.xes | working-hours from=08:00 to=17:00 holidays=2024-03-29,2024-04-01 | log-summary'],
  inputs: { log: EventLog },
  outputs: { log: EventLog },
  params: {
    days: Type.Array(oneOf(DAYS), {
      minItems: 1,
      default: DAYS.slice(1, 6),
      description: 'The days on which work begins.',
    }),
    from: Type.String({ default: '09:00', description: 'When work begins.' }),
    to: Type.String({
      default: '17:00',
      description: 'When it ends, up to 24:00. Before from, it is on the next day.',
    }),
    timezone: Type.Optional(
      Type.String({
        description:
          'Where, such as Europe/Berlin. By default the zone in which the log was read, or else the offsets that its times carry.',
      }),
    ),
    holidays: Type.Array(Type.String(), { default: [], description: 'Dates without work, such as 2024-12-25.' }),
  },
})
export class SetWorkingHours {
  run({ log, days, from, to, timezone, holidays }: Args, context: Context) {
    requireAttribute(log, 'event', Keys.time, 'Working hours need times.');
    const workingHours = {
      days: [...DAYS.keys()].filter((day) => days.includes(DAYS[day])),
      from: minutesOf('from', from, 24 * 60 - 1),
      to: minutesOf('to', to, 24 * 60),
      ...(timezone === undefined ? zoneOf(log, context.warn) : { timezone }),
      holidays: [...new Set(holidays.map(checkedDate))].sort(),
    };
    const timed = log.with({ workingHours });
    context.note(`Durations count ${timed.clock.description}.`);
    return { log: timed };
  }
}

function minutesOf(name: string, text: string, latest: number): number {
  const [, hours, minutes = '0'] = /^(\d\d?)(?::([0-5]\d))?$/.exec(text) ?? [];
  const total = Number(hours) * 60 + Number(minutes);
  if (total <= latest) return total;
  throw new UsageError(`${name} must be a time of day such as 09:00 or 17:30, not "${text}".`);
}

function checkedDate(text: string): string {
  if (/^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text)) return text;
  throw new UsageError(`A holiday must be a date such as 2024-12-25, not "${text}".`);
}
