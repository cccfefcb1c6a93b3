import {
  type Attribute,
  type AttributeScope,
  type AttributeType,
  definedType,
  parseAttribute,
  parseTimestamp,
  type TimeZone,
} from 'sluice-pm/sdk';
import { type Issues, quoted } from './issues.js';
import { convert, DATE_TIME, withUniqueKeys } from './values.js';

/** An attribute whose element is still open. */
export interface OpenAttribute {
  readonly key: string;
  readonly type: AttributeType;
  readonly text: string | undefined;
  readonly line: number;
  readonly children: Attribute[];
  /** What a list holds inside `<values>`. */
  values?: Attribute[];
}

/** Turns elements into attributes. What breaks a rule is reported, and mended so that its value is kept. */
export class AttributeReader {
  constructor(
    private readonly issues: Issues,
    private readonly zone: TimeZone,
  ) {}

  finish({ key, type, text, line, children, values }: OpenAttribute): Attribute | undefined {
    if (type === 'container') {
      this.issues.addOnce('container', line, `${quoted(key)} is a container, which the standard lacks.`);
      return { key, type, value: this.unique(children, line) };
    }
    if (type === 'list' && !values) {
      this.issues.addOnce('list-values', line, `the list ${quoted(key)} has no <values>.`);
      return { key, type, value: children };
    }
    const attribute = values ? ({ key, type: 'list', value: values } as const) : this.scalar(key, type, text, line);
    if (children.length === 0) return attribute;
    return { ...(attribute ?? { key, type: 'string', value: '' }), children: this.unique(children, line) };
  }

  /** The attribute with the type that a standard extension gives its key; `misfit` if its value does not allow that. */
  typed(attribute: Attribute, scope: AttributeScope, line: number): Attribute | 'misfit' | undefined {
    const { key, type, value } = attribute;
    const defined = definedType(key, scope);
    if (!defined || defined === type) return attribute;
    const problem = `${quoted(key)} has the type ${type}, but its extension defines ${defined}`;
    // Writers that go through a data frame put NaN where there is no value.
    if (Number.isNaN(value)) {
      this.issues.addOnce('extension-type', line, `${problem}; NaN is read as no value.`);
      return undefined;
    }
    const converted = convert(attribute, defined, this.zone);
    const outcome = converted ? 'it is read as that' : `it is kept as ${quoted(`${key}#1`)}`;
    this.issues.addOnce('extension-type', line, `${problem}; ${outcome}.`, !converted);
    return converted ?? 'misfit';
  }

  unique(attributes: readonly Attribute[], line: number): readonly Attribute[] {
    return withUniqueKeys(attributes, (key, spare) => this.repeated(key, spare, line, false));
  }

  /** It `matters` on a trace or an event, where steps look a key up; not in the header, nor within an attribute. */
  repeated(key: string, spare: string, line: number, matters = true): void {
    this.issues.add(
      'unique-key',
      line,
      `${quoted(key)} is repeated; the earlier value is kept as ${quoted(spare)}.`,
      matters,
    );
  }

  private scalar(key: string, type: AttributeType, text: string | undefined, line: number): Attribute | undefined {
    if (text === undefined) {
      this.issues.add('value', line, `${quoted(key)} has no value.`);
      return undefined;
    }
    const attribute = parseAttribute(key, type, text, this.zone);
    if (!attribute) {
      this.issues.add('value', line, `${quoted(text)} is no ${type}; ${quoted(key)} keeps it as text.`);
      return { key, type: 'string', value: text };
    }
    if (type === 'date') this.checkDate(key, text, line);
    return attribute;
  }

  private checkDate(key: string, text: string, line: number): void {
    const match = DATE_TIME.exec(text);
    if (!match)
      this.issues.addOnce('value', line, `${quoted(key)} is not spelt as 2024-03-01T09:30:00.000+01:00.`, false);
    if (match ? match[2] : parseTimestamp(text)?.zoned) return;
    this.issues.addOnce(
      'zone',
      line,
      `${quoted(key)} has times without a zone; they are UTC unless timezone= names one.`,
    );
  }
}
