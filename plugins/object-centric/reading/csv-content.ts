// Tells the CSV file of an object-centric log from that of a plain one, by its first lines.

const pattern = (...parts: RegExp[]): string => parts.map(({ source }) => source).join('');

const TITLES = /^(?!\s*[{<[])(?:[^\n]*\n){0,10}?(?=[^\n]*activity)/;
const CELL_START = /(?:[^\n]*[,;\t])? *"?/;
/** The start of a list or a set as Python prints it, but not of a dictionary. */
const LIST = /(?:\[(?:[\]'\d]|"")|\{'[^'\n]*'[,}]|set\(\))/;
const LATER_ROW = /[^\n]*\n(?:[^\n]*\n){0,20}?/;

const MARKED_COLUMN = `(?![^\\n]*case:concept:name)${pattern(CELL_START, /(?:ocel:type:|ot:)/)}`;
/** A row of a plain log may have the word activity in it too. */
const IS_HEADER = /(?<!(?:activity|case)[\s\S]*)(?![^\n]*[[{])/.source;
const NO_CASE = `(?!${pattern(CELL_START, /_?(?:case|trace)/)})`;
const NO_OTHER_ID = `(?!${pattern(CELL_START, /(?!event|ocel:e)[\w ]+(?:id|key|no|nr|number)"? *[,;\t\r\n]/)})`;
const OCPA_HEADER = /(?=[^\n]*event_activity)/.source;
/** An activity, a time, perhaps an id, and a single column beside them. */
const ONE_TYPE = /(?=(?:"?(?:event.?)?id"?[,;\t])?(?:[^,;\t\n]*[,;\t]){2}[^,;\t\n]*\n)(?=[^\n]*(?:time|date))/.source;
const A_LIST = pattern(LATER_ROW, CELL_START, LIST);
const ANOTHER_LIST = pattern(/[^\n]*[,;\t] *"?/, LIST);

/**
 * A header that marks its object columns; or one without a case column above lists of objects. A plain log may have a
 * list of tags, so a single column of lists counts only in ocpa's layout, or where nothing else could be the case.
 */
export const OBJECT_TABLE = new RegExp(
  `${TITLES.source}(?:${MARKED_COLUMN}|${IS_HEADER}${NO_CASE}(?:(?:${OCPA_HEADER}|${ONE_TYPE})${A_LIST}|${NO_OTHER_ID}${A_LIST}${ANOTHER_LIST}))`,
  'i',
);
