const WORDS = /^(|-|na|n\/a|nan|nat|null|none|nil|<na>|\\n|\?|#(n\/a|nv|div\/0!|value!|ref!|name\?|num!|null!))$/i;

/** Whether a cell among numbers or dates says that there is no value. Among text, these words are text. */
export function isMissing(text: string): boolean {
  return text.length < 8 && WORDS.test(text);
}
