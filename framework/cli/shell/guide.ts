import { didYouMean } from '../../../sdk/plugin/suggest.js';
import type { Table } from '../../../sdk/plugin/table.js';
import type { LineReader } from './line-reader.js';

type Choice = Readonly<Record<string, unknown>>;

/**
 * Builds a parameter's values by asking. `choices` comes from the plugin that the parameter names as its `guide`:
 * each column but `value` is a question, and `{}` in a value stands for something to type.
 */
export async function askGuided(
  choices: Table,
  many: boolean,
  reader: LineReader,
  say: (text: string) => void,
): Promise<string[]> {
  const values: string[] = [];
  do {
    const value = await askOne(choices, reader, say);
    if (value === undefined) break;
    values.push(value);
    if (many) say(`So far: ${values.join(', ')}. Add another, or press Enter to run.`);
  } while (many);
  return values;
}

async function askOne(
  { rows, columns }: Table,
  reader: LineReader,
  say: (text: string) => void,
): Promise<string | undefined> {
  let left: readonly Choice[] = rows;
  for (const [at, { key }] of columns.filter((column) => column.key !== 'value').entries()) {
    const options = [...new Set(left.map((row) => String(row[key])))];
    const answer = options.length === 1 && at > 0 ? options[0] : await pick(key, options, reader, say);
    if (answer === undefined) return undefined;
    left = left.filter((row) => String(row[key]) === answer);
  }
  const value = String(left[0].value);
  const blank = value.lastIndexOf('{}');
  if (blank < 0) return value;
  reader.completer = (line) => [[], line];
  const typed = (await reader.next(`${value.slice(0, blank)} `))?.trim();
  return typed ? value.slice(0, blank) + typed + value.slice(blank + 2) : undefined;
}

async function pick(
  question: string,
  options: readonly string[],
  reader: LineReader,
  say: (text: string) => void,
): Promise<string | undefined> {
  for (const [at, option] of options.entries()) say(`${String(at + 1).padStart(3)}  ${option}`);
  reader.completer = (line) => [options.filter((option) => option.startsWith(line)), line];
  for (;;) {
    const answer = (await reader.next(`${question}? `))?.trim();
    if (!answer) return undefined;
    const chosen = options.includes(answer) ? answer : options[Number(answer) - 1];
    if (chosen !== undefined) return chosen;
    say(`Type a name or a number from the list.${didYouMean(answer, options)}`);
  }
}
