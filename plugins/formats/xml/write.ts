/** The first line of a document in UTF-8. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text that reads back the same, between tags or in a double-quoted attribute. What XML cannot hold becomes U+FFFD. */
export function escapeXml(text: string): string {
  return withoutControls(text).replace(/[&<>"\t\n\r]/g, (char) => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`);
}

/** The text with U+FFFD for each character that XML cannot hold. */
export function withoutControls(text: string): string {
  return text.replace(FORBIDDEN, '\uFFFD');
}

/** Warns, once, if one of the texts has a character that `escapeXml` replaces. Says whether it did. */
export function warnOfControls(texts: Iterable<string | null | undefined>, warn: (message: string) => void): boolean {
  for (const text of texts) {
    if (!text || text.search(FORBIDDEN) < 0) continue;
    warn(`XML cannot hold control characters, as in ${JSON.stringify(text.slice(0, 80))}; each is written as U+FFFD.`);
    return true;
  }
  return false;
}

/** An element as text. Attributes are escaped, and left out where `undefined`; `content` is markup already. */
export function xmlTag(
  name: string,
  attributes: Readonly<Record<string, string | number | undefined>> = {},
  content = '',
): string {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  const start = name + given.map(([key, value]) => ` ${key}="${escapeXml(String(value))}"`).join('');
  return content ? `<${start}>${content}</${name}>` : `<${start}/>`;
}
