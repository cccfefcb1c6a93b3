// The values that PNML keeps in labels, in the spellings of the tools that write it.
import type { XmlElement } from 'sluice-pm/plugins/xml';

/** A label's text: in `<text>` by the standard, in `<value>` by PIPE, or bare. */
export function labelText(label: XmlElement | undefined): string | undefined {
  if (!label) return undefined;
  const holder = label.first('text') ?? label.first('value') ?? label.first('token')?.first('value');
  const text = holder?.text ?? label.attributes.value ?? label.text;
  // White space with a line break in it comes from indenting; a plain blank may belong to the activity.
  return text.replace(/^\s+/, unlessLayout).replace(/(?<=\S)\s+$/, unlessLayout);
}

function unlessLayout(space: string): string {
  return /[\r\n]/.test(space) ? '' : space;
}

/** Reads the numbers of tokens of one net, which must all be of one colour. */
export class TokenCounts {
  private colour?: string;

  /** A count such as `2`, or PIPE's `Default,2`; `undefined` if there is no text. */
  read(owner: XmlElement, label: string, what: string): number | undefined {
    const element = owner.first(label);
    return this.parse(labelText(element) ?? owner.attributes[label], element ?? owner, what);
  }

  parse(text: string | undefined, element: XmlElement, what: string): number | undefined {
    if (!text?.trim()) return undefined;
    const parts = text.split(',').map((part) => part.trim());
    if (parts.length % 2 === 1 || /^\d/.test(parts[0])) return wholeNumber(text.trim(), element, what);
    let total = 0;
    for (let i = 0; i < parts.length; i += 2) {
      const count = wholeNumber(parts[i + 1], element, what);
      if (count === 0) continue;
      this.colour ??= parts[i];
      if (this.colour !== parts[i]) throw refuseColours(element, `"${this.colour}" and "${parts[i]}"`);
      total += count;
    }
    return total;
  }
}

function wholeNumber(text: string, element: XmlElement, what: string): number {
  if (/^\+?\d+(\.0+)?$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  if (/\d\s*[`']|^</.test(text)) throw refuseColours(element, text.slice(0, 40));
  throw element.error(`${what} is "${text.slice(0, 40)}".`, 'Write a whole number from 0 to 2147483647.');
}

export function refuseColours(element: XmlElement, sign: string): Error {
  return element.error(
    `the net has coloured tokens (${sign}), which are not supported.`,
    'Unfold it to a place/transition net in the tool that made it.',
  );
}

const PLAIN = /^(normal|regular|ordinary|standard|default|plain|arc|logical|ptot|ttop|in(put)?|out(put)?|)$/i;
const READ = /^(read|test)([ _-]?arc)?$/i;
const SPECIAL = /inhib|reset/i;

/** Whether an arc only tests its place. Any other special kind is refused by name. */
export function isReadArc(arc: XmlElement): boolean {
  const stated = [
    ...Object.entries(arc.attributes).flatMap(([key, value]) => (/^(arc-?)?type$|^kind$/i.test(key) ? value : [])),
    ...arc.children.filter(({ name }) => /^(arc-?)?type$|^kind$/i.test(name)).map(labelText),
  ].map((kind) => kind?.trim() ?? '');
  const special = specialKind(arc) ?? stated.find((kind) => !PLAIN.test(kind) && !READ.test(kind));
  if (special === undefined) return stated.some((kind) => READ.test(kind));
  const kind = /inhib/i.test(special) ? 'an inhibitor' : /reset/i.test(special) ? 'a reset' : `a "${special}"`;
  throw arc.error(
    `the arc from "${arc.attributes.source}" to "${arc.attributes.target}" is ${kind} arc, which is not supported.`,
    'Model it with plain arcs.',
  );
}

/** Tools name the kind in an element, an attribute or a text of their own, so all are searched. */
function specialKind(arc: XmlElement): string | undefined {
  const isOn = (value = '') => !/^(false|0|no)$/i.test(value.trim());
  const parts = arc.children.filter(({ name }) => name !== 'name').flatMap((child) => child.descendants());
  for (const part of [arc, ...parts]) {
    if (SPECIAL.test(part.name) && isOn(labelText(part))) return part.name;
    const isNamed = Object.entries(part.attributes).some(([key, value]) => isKey(key) && SPECIAL.test(value ?? ''));
    if (isNamed && !isOn(labelText(part))) continue;
    if (SPECIAL.test(part.text)) return part.text;
    for (const [key, value = ''] of Object.entries(part.attributes)) {
      if (SPECIAL.test(key) && isOn(value)) return key;
      if (!/^(id|source|target|ref|tool)$/.test(key) && (part !== arc || key !== 'name') && SPECIAL.test(value))
        return value;
    }
  }
  return undefined;
}

function isKey(attribute: string): boolean {
  return attribute === 'key' || attribute === 'name';
}
