// The .decl format of RuM and Declare4Py.
import { didYouMean, InputError, SluiceError } from 'sluice-pm/sdk';
import { parseCondition } from './condition.js';
import { reads } from './condition-tree.js';
import { type Rule, Rules, ruleText, type TimeCondition } from './rules.js';
import { demandsOf, isCounting, isUnary, TEMPLATES, type Template } from './templates.js';

const squeezed = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

const SPELLINGS = new Map<string, readonly [Template, count?: number]>([
  ...TEMPLATES.map((template) => [squeezed(template), [template]] as const),
  ...TEMPLATES.map((template) => [squeezed(template.replace('Alternate', 'Alt')), [template]] as const),
  ['participation', ['Existence']],
  ['atleastone', ['Existence']],
  ['atmostone', ['Absence', 2]],
  ['exactlyone', ['Exactly']],
  ['last', ['End']],
]);
const RULE = /^([A-Za-z][\w -]*)\[(.*?)\]\s*(?:\|(.*)|#.*)?$/;
const DATA_LINE = /^bind\s|^[^[]*:/;
const TIME = /^(\d+(?:\.\d+)?)\s*,\s*(\d+(?:\.\d+)?)\s*,\s*(s|m|h|d)(?:ec(?:ond)?s?|in(?:ute)?s?|ours?|ays?)?$/i;
const EXAMPLE = 'A rule looks like: Response[Pay, Ship] |A.amount > 100 |same org:resource |0,2,d';
const [LONGEST_LINE, MOST_COUNT] = [100_000, 10_000];

/** Reads a model. `file` names the text in errors. */
export function parseDecl(text: string, file: string, known: readonly string[] = []): Rules {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const activityOf = (line: string) => /^activity\s+(.+)/i.exec(line)?.[1];
  const declared = new Set(lines.flatMap((line) => activityOf(line) ?? []));
  const names = new Set([...declared, ...known]);
  const [rules, dataLines] = [[] as Rule[], [] as string[]];
  for (const [index, line] of lines.entries()) {
    if (line === '' || /^(#|\/\/)/.test(line) || activityOf(line)) continue;
    try {
      if (line.length > LONGEST_LINE) throw new SluiceError('it has over 100,000 characters, which is the limit.');
      if (DATA_LINE.test(line)) dataLines.push(line);
      else rules.push({ ...parseRule(line, names), line: index + 1 });
    } catch (error) {
      if (error instanceof SluiceError) throw new InputError({ file, line: index + 1 }, error.message, EXAMPLE);
      throw error;
    }
  }
  return new Rules(rules, [...declared], dataLines);
}

/** Rules that were typed on one line, with `;` between them. */
export function parseTyped(text: string, known: readonly string[] = []): Rules {
  const rules = parseDecl(text.replace(/;(?=\s*[A-Za-z][\w -]*\[)/g, '\n'), 'the rules', known);
  if (rules.rules.length === 0) throw new SluiceError(`"${text}" holds no rule.\n${EXAMPLE}`);
  return rules;
}

function parseRule(line: string, names: ReadonlySet<string>): Rule {
  const [, name, inside, slots = ''] = RULE.exec(line) ?? [];
  if (!name) throw new SluiceError(`"${line.slice(0, 60)}" is no activity, attribute or rule.`);
  const [, word, digits] = /^(.*?)(\d*)$/.exec(squeezed(name)) ?? [];
  const [template, implied] = SPELLINGS.get(word) ?? [];
  if (!template || (digits && !isCounting(template)))
    throw new SluiceError(
      `"${name.trim()}" is no template.${didYouMean(word, TEMPLATES) || ` They are: ${TEMPLATES.join(', ')}.`}`,
    );
  const conditions = conditionsOf(template, slots);
  if (!isUnary(template)) return { template, activities: twoActivities(template, inside, names), ...conditions };
  // Existence[a, 2] is another way to write Existence2[a].
  const [, bare = inside, inner] =
    (isCounting(template) && !digits && !names.has(inside.trim()) && /^(.*),\s*(\d+)\s*$/.exec(inside)) || [];
  const [activity, count] = [bare.trim(), Number(digits || inner || implied || 1)];
  if (activity === '' || (activity.includes(',') && !names.has(activity)))
    throw new SluiceError(`${template} takes one activity. Declare a name with a comma on a line "activity NAME".`);
  if (count < 1 || count > MOST_COUNT) throw new SluiceError(`the number after ${template} must be from 1 to 10,000.`);
  return { template, activities: [activity], ...(isCounting(template) && { count }), ...conditions };
}

/** Where a name has a comma of its own, the known activities tell which comma parts the two. */
function twoActivities(template: Template, inside: string, names: ReadonlySet<string>): string[] {
  const ways = Array.from(inside.matchAll(/,/g), ({ index }) => [
    inside.slice(0, index).trim(),
    inside.slice(index + 1).trim(),
  ]);
  const fitting = ways.filter(
    (pair) => !pair.includes('') && (ways.length === 1 || pair.every((name) => names.has(name))),
  );
  if (fitting.length === 1) return fitting[0];
  throw new SluiceError(
    `${template} takes two activities.${ways.length > 1 ? ' Declare a name with a comma on a line "activity NAME".' : ''}`,
  );
}

function conditionsOf(template: Template, text: string): Pick<Rule, 'activation' | 'target' | 'time'> {
  const slots = text.split('|').map((slot) => slot.trim());
  // A rule on one activity has no target, though some tools leave a place for it.
  if (isUnary(template) && slots[1]) slots.splice(1, 0, '');
  const [activation, target, time, ...more] = slots;
  if (more.some(Boolean))
    throw new SluiceError(`${template} takes no more than ${isUnary(template) ? 'two' : 'three'} conditions.`);
  if (activation && reads(parseCondition(activation), 'T'))
    throw new SluiceError('the first condition is on the activation, A. Put those on T. after the second bar.');
  if (target && reads(parseCondition(target), 'A') && demandsOf(template).length === 0)
    throw new SluiceError('the two events of a choice cannot be compared. Use only T. after the second bar.');
  return { ...(activation && { activation }), ...(target && { target }), ...(time && { time: timeOf(time) }) };
}

function timeOf(text: string): TimeCondition {
  const [, min, max, unit] = TIME.exec(text) ?? [];
  if (!unit || Number(min) > Number(max))
    throw new SluiceError(
      `the time condition "${text}" is not min,max,unit with min ≤ max and a unit of s, m, h or d.`,
    );
  return { min: Number(min), max: Number(max), unit: unit.toLowerCase() as TimeCondition['unit'] };
}

export function declText(model: Rules): string {
  const unwritable = model.activities.find((name) => /[\r\n]|\]\s*[|#]|^\s*$/.test(name));
  if (unwritable !== undefined)
    throw new SluiceError(
      `A .decl file cannot hold the activity ${JSON.stringify(unwritable)}.\nGive it another name with rename-activities.`,
    );
  const lines = [
    ...model.activities.map((name) => `activity ${name}`),
    ...model.dataLines,
    ...model.rules.map((rule) => ruleText(rule, false)),
  ];
  return `${lines.join('\n')}\n`;
}
