import { escapeXml } from 'sluice-pm/plugins/xml';
import { type Attribute, type AttributeScope, attributeText, definedType } from 'sluice-pm/sdk';
import { quoted } from './issues.js';
import { convert, spareKey, withUniqueKeys } from './values.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these characters, even escaped.
const FORBIDDEN = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu;
const MOST_REMEMBERED = 4096;

interface KeyStyle {
  readonly name: string;
  readonly defined: Attribute['type'] | undefined;
  /** The elements of its recent string values. */
  readonly lines: Map<string, string>;
}

/** Spells attributes as strictly conforming XML, and warns once of each thing that had to change for that. */
export class AttributeXml {
  private readonly warned = new Set<string>();
  private readonly styles = { log: new Map(), trace: new Map(), event: new Map(), meta: new Map<string, KeyStyle>() };

  constructor(private readonly warn: (message: string) => void) {}

  warnOnce(message: string): void {
    if (this.warned.has(message) || this.warned.size >= 20) return;
    this.warned.add(message);
    this.warn(message);
  }

  /** Text for a double-quoted XML attribute. */
  escape(text: string): string {
    const allowed = text.replace(FORBIDDEN, '\uFFFD');
    if (allowed !== text) this.warnOnce('XML cannot hold control characters; each is written as U+FFFD.');
    return escapeXml(allowed);
  }

  /** The attributes of one element, with the types that the standard extensions define. Keys must be unique. */
  conform(attributes: readonly Attribute[], scope: AttributeScope): readonly Attribute[] {
    if (attributes.every((attribute) => this.fits(attribute, scope))) return attributes;
    return attributes.map((attribute) => {
      const { key } = attribute;
      const { defined = attribute.type } = this.style(key, scope);
      const converted = this.fits(attribute, scope) ? attribute : convert(attribute, defined);
      if (converted) return converted;
      const spare = spareKey(key, (taken) => attributes.some((other) => other.key === taken));
      this.warnOnce(`Values of ${quoted(key)} that are no ${defined} are written as ${quoted(spare)}.`);
      return { ...attribute, key: spare };
    });
  }

  unique(attributes: readonly Attribute[]): readonly Attribute[] {
    // Most rows are short, and comparing their keys pairwise is quicker than building a map.
    let repeats = attributes.length > 12;
    for (let a = 1; a < attributes.length && !repeats; a++) {
      for (let b = 0; b < a; b++) repeats ||= attributes[a].key === attributes[b].key;
    }
    if (!repeats) return attributes;
    return withUniqueKeys(attributes, (key, spare) =>
      this.warnOnce(`${quoted(key)} is repeated; an earlier value is written as ${quoted(spare)}.`),
    );
  }

  elements(attributes: readonly Attribute[], scope: AttributeScope, indent: string): string {
    let xml = '';
    for (const attribute of this.conform(this.unique(attributes), scope)) xml += this.element(attribute, scope, indent);
    return xml;
  }

  private fits({ key, type }: Attribute, scope: AttributeScope): boolean {
    return (this.style(key, scope).defined ?? type) === type;
  }

  private element(attribute: Attribute, scope: AttributeScope, indent: string): string {
    const style = this.style(attribute.key, scope);
    const { value, children } = attribute;
    if (children?.length || Array.isArray(value)) return this.parent(attribute, style.name, indent);
    if (attribute.type !== 'string' || scope === 'meta') return `${indent}<${this.scalar(attribute, style.name)}/>\n`;
    let line = style.lines.get(attribute.value);
    if (line === undefined) {
      if (style.lines.size === MOST_REMEMBERED) style.lines.clear();
      // Joining gives one flat string, which is quicker to write again than the pieces of a template.
      line = ['<', this.scalar(attribute, style.name), '/>\n'].join('');
      style.lines.set(attribute.value, line);
    }
    return indent + line;
  }

  private scalar(attribute: Attribute, name: string): string {
    const { value } = attribute;
    const type = typeof value === 'bigint' && BigInt.asIntN(64, value) !== value ? 'string' : attribute.type;
    return `${type} key="${name}" value="${typeof value === 'string' ? this.escape(value) : attributeText(attribute)}"`;
  }

  private parent(attribute: Attribute, name: string, indent: string): string {
    const { children = [] } = attribute;
    const inner = `${indent}\t`;
    if (attribute.type === 'container') {
      this.warnOnce('The log has containers, which the standard lacks. They are kept, so the file is not strict XES.');
      const members = this.elements([...attribute.value, ...children], 'meta', inner);
      return `${indent}<container key="${name}">\n${members}${indent}</container>\n`;
    }
    const nested = this.elements(children, 'meta', inner);
    if (attribute.type === 'list') {
      const items = attribute.value.map((item) => this.element(item, 'meta', `${inner}\t`)).join('');
      return `${indent}<list key="${name}">\n${nested}${inner}<values>\n${items}${inner}</values>\n${indent}</list>\n`;
    }
    const start = this.scalar(attribute, name);
    return `${indent}<${start}>\n${nested}${indent}</${start.slice(0, start.indexOf(' '))}>\n`;
  }

  private style(key: string, scope: AttributeScope): KeyStyle {
    const styles = this.styles[scope];
    let style: KeyStyle | undefined = styles.get(key);
    if (!style) {
      if (styles.size === MOST_REMEMBERED) styles.clear();
      const defined = scope === 'meta' ? undefined : definedType(key, scope);
      style = { name: this.escape(key), defined, lines: new Map() };
      styles.set(key, style);
    }
    return style;
  }
}
