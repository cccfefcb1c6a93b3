import { type AttributeTable, type EventLog, Keys } from 'sluice-pm/sdk';

const PERSON =
  /(^|[^a-z])(resource|user(name)?|employee|agent|clerk|owner|assignee|assigned|responsible|operator|manager|approver|author|person|staff|buyer|handler|worker|performer|originator|reviewer|technician|doctor|nurse|by|usnam|ernam|bearbeiter|mitarbeiter)(s|id)?([^a-z]|$)/i;
/** With one of these words, an attribute is about a kind of person. */
const KIND = /(^|[^a-z])(group|role|team|type|position|section|department|unit|level|country|region)([^a-z]|$)/i;
const MAX_ALIKE = 3;
const MAX_ROWS = 2000;

/** The attributes that seem to name people: by their key, or because some of their values are also resources. */
export function peopleKeys({ caseAttributes, eventAttributes }: EventLog): string[] {
  const resources = new Set(eventAttributes.categories(Keys.resource).names.filter((name) => /\p{L}/u.test(name)));
  const all = [caseAttributes, eventAttributes].flatMap((table) =>
    table
      .keys()
      .filter((key) => key !== Keys.name)
      .map((key) => ({ table, key })),
  );
  const isNamedSo = ({ key }: { key: string }): boolean => {
    const words = key.replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
    return PERSON.test(words) && !KIND.test(words);
  };
  const alike = all.filter((each) => !isNamedSo(each) && sharesValues(each.table, each.key, resources));
  // Where many attributes share values with the resources, those are codes such as "Value 1".
  const keys = [...all.filter(isNamedSo), ...(alike.length > MAX_ALIKE ? [] : alike)].map(({ key }) => key);
  return [...new Set(keys)];
}

function sharesValues(table: AttributeTable, key: string, resources: ReadonlySet<string>): boolean {
  const cursor = table.cursor(key);
  const values = new Set<string>();
  for (let row = 0; row < table.length; row += Math.ceil(table.length / MAX_ROWS))
    if (cursor.moveTo(row) === 'string') values.add(cursor.text);
  return [...values].filter((value) => resources.has(value)).length * 4 > values.size;
}
