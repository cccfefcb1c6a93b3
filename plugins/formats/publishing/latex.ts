const COMMANDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After the \\ that ends a row, these two would be read as its options.
  '[': '{[}',
  '*': '{*}',
  '›': '$\\rightarrow$',
  '→': '$\\rightarrow$',
  '≥': '$\\geq$',
  '≤': '$\\leq$',
  '∞': '$\\infty$',
  '−': '$-$',
};

/** Text that LaTeX prints as it is. */
export function escapeLatex(text: string): string {
  return text
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .replace(/[&%$#_{}\\~^<>|[*›→≥≤∞−]/g, (char) => COMMANDS[char] ?? `\\${char}`);
}
