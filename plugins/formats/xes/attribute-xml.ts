import { escapeXml } from 'sluice-pm/plugins/xml';
import { type Attribute, type AttributeScope, attributeText, definedType } from 'sluice-pm/sdk';
import { quoted } from './issues.js';
import { convert, spareKey, withUniqueKeys } from './values.js';

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML cannot hold these characters, even escaped.
const FORBIDDEN = /[\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF\p{Surrogate}]/gu;

/** Spells attributes as strictly conforming XML, and warns once of each thing that had to change for that. */
export class AttributeXml {
  private readonly warned = new Set<string>();

  constructor(private readonly warn: (message: string) => void) {}

  warnOnce(message: string): void {
    if (this.warned.has(message) || this.warned.size >= 20) return;
    this.warned.add(message);
    this.warn(message);
  }

  /** Text for a double-quoted XML attribute. */
  escape(text: string): string {
    if (/^[ !#-%'-;=?-~]*$/.test(text)) return text;
    const allowed = text.replace(FORBIDDEN, '\uFFFD');
    if (allowed !== text) this.warnOnce('XML cannot hold control characters; each is written as U+FFFD.');
    return escapeXml(allowed);
  }

  /** The attributes of one element, with the types that the standard extensions define. Keys must be unique. */
  conform(attributes: readonly Attribute[], scope: AttributeScope): readonly Attribute[] {
    return attributes.map((attribute) => {
      const { key } = attribute;
      const defined = typeFor(attribute, scope);
      const converted = attribute.type === defined ? attribute : convert(attribute, defined);
      if (converted) return converted;
      const spare = spareKey(key, (taken) => attributes.some((other) => other.key === taken));
      this.warnOnce(`Values of ${quoted(key)} that are no ${defined} are written as ${quoted(spare)}.`);
      return { ...attribute, key: spare };
    });
  }

  unique(attributes: readonly Attribute[]): readonly Attribute[] {
    return withUniqueKeys(attributes, (key, spare) =>
      this.warnOnce(`${quoted(key)} is repeated; an earlier value is written as ${quoted(spare)}.`),
    );
  }

  elements(attributes: readonly Attribute[], scope: AttributeScope, indent: string): string {
    let xml = '';
    for (const attribute of this.conform(this.unique(attributes), scope)) xml += this.element(attribute, indent);
    return xml;
  }

  private element(attribute: Attribute, indent: string): string {
    const name = this.escape(attribute.key);
    if (attribute.children?.length || Array.isArray(attribute.value)) return this.parent(attribute, name, indent);
    return `${indent}<${this.scalar(attribute, name)}/>\n`;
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
      const items = attribute.value.map((item) => this.element(item, `${inner}\t`)).join('');
      return `${indent}<list key="${name}">\n${nested}${inner}<values>\n${items}${inner}</values>\n${indent}</list>\n`;
    }
    const start = this.scalar(attribute, name);
    return `${indent}<${start}>\n${nested}${indent}</${start.slice(0, start.indexOf(' '))}>\n`;
  }
}

function typeFor({ key, type }: Attribute, scope: AttributeScope): Attribute['type'] {
  return (scope === 'meta' ? undefined : definedType(key, scope)) ?? type;
}
