// A spreadsheet runs a cell that starts with = + - or @. An apostrophe in front keeps it text. Text that already
// looks guarded gets another, so that taking one off always restores what was written.
const RUNS = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;

export function guardFormula(text: string): string {
  return RUNS.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  if (text[0] === "'") return RUNS.test(text) ? text.slice(1) : text;
  // Other tools write ="007" to keep a spreadsheet from dropping the zeros.
  return text[0] === '=' && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}
