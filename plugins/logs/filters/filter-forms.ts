// How the filters look in the workbench: their pages, their pickers, and the sentence that each becomes.
import type { FormHints, Picker } from 'sluice-pm/experimental';
import type { Subject } from './distribution.js';

const picker = (of: Subject['of'], more: Omit<Picker, 'step'> = {}): Picker => ({
  step: 'log-distribution',
  ...more,
  args: { of, ...more.args },
});
const keep = (title: string): FormHints => ({ title, negates: true });

function conditionHints(count: Subject['count'], subject: string, attribute: string) {
  const [args, group] = [{ count }, 'Attribute'];
  const phrase = (kept: string, removed: string): [string, string] => [
    `${subject}${attribute} ${kept} {}`,
    `${subject}${attribute} ${removed} {}`,
  ];
  return {
    attribute: { group, phrase: [`${subject}{} is there`, `${subject}{} is missing`] },
    values: { group, picker: picker('values', { args, uses: ['attribute'] }), phrase: phrase('is', 'is not') },
    min: {
      group,
      title: 'At least',
      picker: picker('numbers', { args, uses: ['attribute'], until: 'max' }),
      phrase: phrase('is at least', 'is not at least'),
    },
    max: { group, title: 'At most', phrase: phrase('is at most', 'is not at most') },
    from: {
      group: 'Period',
      calendar: true,
      picker: picker('period', {
        args,
        uses: ['period', 'timezone'],
        until: 'to',
        implies: count === 'cases' ? { period: 'started' } : {},
      }),
      phrase: `${count} from {}`,
    },
    to: { group: 'Period', title: 'Before', calendar: true, phrase: 'before {}' },
    timezone: { group: 'More', title: 'Time zone', phrase: 'in {}' },
    where: { group: 'More', title: 'Expression', phrase: `${count} where {}` },
    keep: keep(`Keep these ${count}; when off, remove them`),
  } satisfies Record<string, FormHints>;
}

export const EVENT_HINTS = conditionHints('events', 'events whose ', '{attribute|activity}');

export const CASE_HINTS = {
  ...conditionHints('cases', '', '{attribute}'),
  starts: {
    group: 'Start and end',
    title: 'Starts with',
    picker: picker('starts'),
    phrase: ['starting with {}', 'not starting with {}'],
  },
  ends: {
    group: 'Start and end',
    title: 'Ends with',
    picker: picker('ends'),
    phrase: ['ending with {}', 'not ending with {}'],
  },
  contains: { group: 'Activities', title: 'Has', picker: picker('contains'), phrase: ['with {}', 'without {}'] },
  repeats: { group: 'Activities', picker: picker('repeats'), phrase: ['repeating {}', 'not repeating {}'] },
  follows: {
    group: 'Follows',
    title: 'In this order',
    picker: picker('contains', { isOrdered: true }),
    joiner: ', later ',
    phrase: ['with {}', 'without {}'],
  },
  directly: {
    group: 'Follows',
    title: 'One right after the other',
    picker: picker('contains', { isOrdered: true }),
    joiner: ' → ',
    phrase: ['with {}', 'without {}'],
  },
  ignoring: { group: 'More', joiner: ', ', phrase: 'looking past {}' },
  minSeconds: {
    group: 'Duration',
    title: 'At least',
    picker: picker('duration', { until: 'maxSeconds' }),
    phrase: 'lasting at least {}',
  },
  maxSeconds: { group: 'Duration', title: 'At most', phrase: 'lasting at most {}' },
  indices: { group: 'More', phrase: 'at position {}' },
  ids: { group: 'More', phrase: ['case {}', 'without case {}'] },
  period: { group: 'Period', title: 'Cases that are', phrase: '{} in that time' },
} satisfies Record<string, FormHints>;

export const VARIANT_HINTS = {
  coverage: {
    group: 'Most common',
    title: 'Share of the cases',
    unit: 'percent',
    phrase: 'the variants that cover {} of the cases',
  },
  top: {
    group: 'Most common',
    title: 'Number of variants',
    picker: picker('ranks'),
    phrase: 'the top {} of the variants',
  },
  sequence: {
    group: 'One variant',
    title: 'Variant',
    picker: picker('variants'),
    joiner: ' → ',
    phrase: ['the variant {}', 'without the variant {}'],
  },
  keep: keep('Keep these cases; when off, remove them'),
} satisfies Record<string, FormHints & { unit?: string }>;
