import { oneOf, Type } from 'sluice-pm/sdk';

const text = (description: string) => Type.Optional(Type.String({ description }));

/** The parameters that every importer of tables has. */
export const tableParams = {
  case: text(
    "The column of the case id, by its name or its number. Several are written as 'Order + Item', and a key inside one as issue.number.",
  ),
  activity: text('The column of the activity.'),
  time: text("The column of the time at which an event ended, or none. Two columns are written as 'Date + Time'."),
  start: text('The column of the time at which an event started, or none.'),
  resource: text('The column of the resource, or none.'),
  lifecycle: text('The column of the lifecycle transition, or none.'),
  dateFormat: text("A pattern such as 'dd/MM/yyyy HH:mm' or %d.%m.%Y; for numbers, unix, unix-ms, excel or julian."),
  timezone: text('The zone of times that name none, such as Europe/Berlin. By default UTC.'),
  decimal: Type.Optional(oneOf(['point', 'comma'], { description: 'The decimal mark, where 1,234 could be either.' })),
  skipBadRows: Type.Boolean({
    default: false,
    description: 'Skip, and count, rows with an unreadable date, no case, no activity or too many cells.',
  }),
  order: text('The column that orders events with the same time, or none to keep the order of their rows.'),
};

export const header = Type.Optional(
  Type.Integer({ minimum: 0, description: 'The line that names the columns, or 0 if none does.' }),
);

export const DETECTION =
  'Whatever is left out is detected, and a note says what was chosen. A column case:age is the case attribute age.';

export const encoding = text('The encoding, such as windows-1250 or shift_jis.');

/** The parameters of delimited text. */
export const csvParams = { separator: text('A character, or tab, comma, semicolon, pipe or space.'), encoding, header };
