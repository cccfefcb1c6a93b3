import { SluiceError } from 'sluice-pm/sdk';

/** The first line of a document in UTF-8. */
export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

const FORBIDDEN = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text that reads back the same, between tags or in a double-quoted attribute. It throws if XML cannot hold it. */
export function escapeXml(text: string): string {
  const forbidden = FORBIDDEN.exec(text)?.[0].charCodeAt(0);
  if (forbidden !== undefined) {
    const code = forbidden.toString(16).toUpperCase().padStart(4, '0');
    throw new SluiceError(
      `XML cannot hold the character U+${code} in ${JSON.stringify(text.slice(0, 80))}.\nRemove it from the data.`,
    );
  }
  return text.replace(/[&<>"\t\n\r]/g, (char) => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`);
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
