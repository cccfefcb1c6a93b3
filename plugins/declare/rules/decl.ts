// The .decl format of RuM and Declare4Py.
import { describePlace, InputError, SluiceError } from 'sluice-pm/sdk';
import { parseCondition } from './condition.js';
import { reads } from './condition-tree.js';
import { DataLines } from './data-lines.js';
import { type Rule, Rules, ruleText, type TimeCondition } from './rules.js';
import { countOf, findTemplate, templateNamed } from './spellings.js';
import { demandsOf, isCounting, isUnary, type Template } from './templates.js';

const RULE = /^([A-Za-z][\w -]*)\[(.*?)\]\s*(?:\|(.*)|[#/].*)?$/;
/** What starts with `/*` is a comment only if it ends there too: the next lines would be read. */
const COMMENT = /^(?:#|\/(?!\*)|\/\*.*\*\/$)/;
const TIME = /^(\d+(?:\.\d+)?)\s*,\s*(\d+(?:\.\d+)?)\s*,\s*(s|m|h|d)(?:ec(?:ond)?s?|in(?:ute)?s?|ours?|ays?)?$/i;
const EXAMPLE = 'A rule looks like: Response[Pay, Ship] |A.amount > 100 |same org:resource |0,2,d';
const MAX_LINE = 100_000;

interface DeclOptions {
  /** Activities beside those that the text declares. */
  readonly known?: readonly string[];
  /** Without it, a line that may be a mistyped rule is an error. */
  readonly warn?: (message: string) => void;
}

/** Reads a model. `file` names the text in errors. */
export function parseDecl(text: string, file: string, { known = [], warn }: DeclOptions = {}): Rules {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const activityOf = (line: string) => /^activity\s+(.+)/i.exec(line)?.[1];
  const declared = new Set(lines.flatMap((line) => activityOf(line) ?? []));
  const names = new Set([...declared, ...known]);
  const data = new DataLines(lines);
  const rules: Rule[] = [];
  const dataLines: string[] = [];
  for (const [index, line] of lines.entries()) {
    if (line === '' || COMMENT.test(line) || activityOf(line)) continue;
    const place = { file, line: index + 1 };
    try {
      if (line.length > MAX_LINE) throw new SluiceError('it has over 100,000 characters, which is the limit.');
      if (data.isCertain(line)) dataLines.push(line);
      else if (warn && data.unboundKeys(line)) {
        warn(
          `${describePlace(place)}: it is read as the values of "${data.unboundKeys(line)}", which no bind line names, ` +
            `and checks nothing. ${EXAMPLE}`,
        );
        dataLines.push(line);
      } else rules.push({ ...parseRule(line, names), line: place.line });
    } catch (error) {
      if (error instanceof SluiceError) throw new InputError(place, error.message, EXAMPLE);
      throw error;
    }
  }
  return new Rules(rules, [...declared], dataLines);
}

/** Rules that were typed on one line, with `;` between them. */
export function parseTyped(text: string, known: readonly string[] = []): Rules {
  const isInName = (at: number): boolean =>
    known.some((name) => [...name.matchAll(/;/g)].some(({ index }) => text.startsWith(name, at - index)));
  const lines = text.replace(/;(?=\s*[A-Za-z][\w -]*\[)/g, (mark, at: number) => (isInName(at) ? mark : '\n'));
  const rules = parseDecl(lines, 'the rules', { known });
  if (rules.rules.length === 0) throw new SluiceError(`"${text}" holds no rule.\n${EXAMPLE}`);
  return rules;
}

function parseRule(line: string, names: ReadonlySet<string>): Rule {
  const [, name, inside, slots = ''] = RULE.exec(line) ?? [];
  if (!name) {
    const cure = 'A rule has its activities in square brackets, and a comment starts with #.';
    throw new SluiceError(`"${line.slice(0, 60)}" is no activity, attribute or rule. ${cure}`);
  }
  const { template, count } = templateNamed(name);
  const [, next] = /\][\s;,]*([A-Za-z][\w -]*)\[/.exec(inside) ?? [];
  if (next && findTemplate(next)) throw new SluiceError('it has several rules. Give each a line of its own.');
  const conditions = conditionsOf(template, slots);
  if (!isUnary(template)) return { template, activities: twoActivities(template, inside, names), ...conditions };
  // Existence[a, 2] is another way to write Existence2[a].
  const [, bare = inside, inner] =
    (isCounting(template) && count === undefined && !names.has(inside.trim()) && /^(.*),\s*(\d+)\s*$/.exec(inside)) ||
    [];
  const activity = bare.trim();
  if (activity === '' || (activity.includes(',') && !names.has(activity)))
    throw new SluiceError(`${template} takes one activity. Declare a name with a comma on a line "activity NAME".`);
  return {
    template,
    activities: [activity],
    ...countOf({ template, count: inner ? Number(inner) : count }),
    ...conditions,
  };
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
