import type { AttributeWriter } from 'sluice-pm/experimental';
import { type AttributeType, definedType, InputError, isAttributeType, LogBuilder, type TimeZone } from 'sluice-pm/sdk';
import { AttributeReader, type OpenAttribute } from './attribute-reader.js';
import { HeaderReader } from './header-reader.js';
import { type Issues, quoted } from './issues.js';
import { MAX_KEYS, RowWriter } from './row-writer.js';
import type { ScanHandler } from './scanner/scanner.js';
import type { Shape } from './scanner/shape.js';
import type { TagValue } from './scanner/value.js';
import type { StringCodes } from './string-codes.js';

/** What is worked out once for all the tags of one shape. */
export interface Element {
  readonly name: string;
  readonly type: AttributeType | undefined;
  /** Where its values last went without remark. */
  rows: RowWriter | undefined;
  writer: AttributeWriter | undefined;
  strings: StringCodes | undefined;
}

type Frame =
  | { readonly kind: 'document' | 'log' | 'declaration' | 'skipped' }
  | { readonly kind: 'trace' | 'event'; readonly rows: RowWriter }
  | { readonly kind: 'global'; readonly scope: 'trace' | 'event' }
  | { readonly kind: 'attribute' | 'values'; readonly attribute: OpenAttribute };

const SKIPPED: Frame = { kind: 'skipped' };
const ELEMENTS = ['log', 'trace', 'event', 'values', 'string', 'date', 'int', 'float', 'boolean', 'id', 'list'];
const XML_ATTRIBUTES = new Map([
  ['log', ['xes.version', 'xes.features']],
  ['extension', ['name', 'prefix', 'uri']],
  ['global', ['scope']],
  ['classifier', ['name', 'keys', 'scope']],
]);

/** Builds a log from the elements of an XES file, and notes what breaks the standard. */
export class LogReader implements ScanHandler<Element> {
  readonly builder = new LogBuilder();
  readonly header: HeaderReader;
  private readonly attributes: AttributeReader;
  private readonly trace: Frame & { rows: RowWriter };
  private readonly event: Frame & { rows: RowWriter };
  private readonly looseEvent: Frame & { rows: RowWriter };
  private readonly parents: Frame[] = [];
  private declarations = 0;
  private frame: Frame = { kind: 'document' };
  private rows: RowWriter | undefined = undefined;

  constructor(
    private readonly file: string,
    private readonly issues: Issues,
    zone: TimeZone,
  ) {
    this.attributes = new AttributeReader(issues, zone);
    this.header = new HeaderReader(this.attributes, issues);
    const { cases, events, looseEvents } = this.builder;
    this.trace = { kind: 'trace', rows: new RowWriter('trace', cases, this.attributes, issues) };
    this.event = { kind: 'event', rows: new RowWriter('event', events, this.attributes, issues) };
    this.looseEvent = { kind: 'event', rows: new RowWriter('event', looseEvents, this.attributes, issues) };
  }

  open(shape: Shape<Element>, value: TagValue, line: number): void {
    shape.memo ??= this.elementOf(shape, line);
    const element = shape.memo;
    const { rows, writer, type } = element;
    if (rows && rows === this.rows && writer && type && rows.writePlain(writer, type, value, element.strings)) return;
    const frame =
      element.name === 'event' && this.frame === this.trace ? this.event : this.enter(shape, element, value, line);
    this.parents.push(this.frame);
    this.moveTo(frame);
    if (this.rows) this.rows.line = line;
    if (shape.form === 'empty') this.close();
  }

  close(): void {
    const { frame, rows } = this;
    this.moveTo(this.parents.pop() as Frame);
    rows?.checkGlobals();
    if (frame === this.event) this.builder.endEvent();
    else if (frame === this.trace) this.builder.endCase();
    else if (frame === this.looseEvent) this.builder.looseEvents.endRow();
    else if (frame.kind === 'attribute') this.place(frame.attribute);
  }

  text(line: number): void {
    if (this.frame !== SKIPPED) this.issues.add('text', line, 'text stands between the elements, and is ignored.');
  }

  private moveTo(frame: Frame): void {
    this.frame = frame;
    this.rows = frame.kind === 'event' || frame.kind === 'trace' ? frame.rows : undefined;
  }

  private elementOf(shape: Shape<Element>, line: number): Element {
    const spelt = shape.name.slice(shape.name.indexOf(':') + 1);
    // The literal is compared by identity from here on; a name cut from the file would be compared letter by letter.
    const name = ELEMENTS.find((known) => known === spelt.toLowerCase()) ?? spelt.toLowerCase();
    const type = isAttributeType(name) ? name : undefined;
    const allowed = type
      ? type === 'list'
        ? ['key']
        : ['key', 'value']
      : (XML_ATTRIBUTES.get(name) ?? (ELEMENTS.includes(name) ? [] : undefined));
    if (allowed && this.frame !== SKIPPED) {
      if (spelt !== name) this.issues.addOnce('element', line, `<${spelt}> is not in lower case.`, false);
      const unknown = [...shape.attributes.keys()].filter(
        (key) => !allowed.includes(key) && !/^(xmlns|xsi:)/.test(key),
      );
      for (const key of unknown) {
        this.issues.addOnce('xml-attribute', line, `<${name}> has ${key}, which the standard does not define.`);
      }
    }
    return { name, type, rows: undefined, writer: undefined, strings: undefined };
  }

  private enter(shape: Shape<Element>, element: Element, value: TagValue, line: number): Frame {
    const { frame } = this;
    const { name } = element;
    if (frame === SKIPPED) return SKIPPED;
    if (frame.kind === 'document') return this.enterRoot(shape, name, line);
    if (element.type && frame.kind !== 'declaration') return this.enterAttribute(shape, element, value, line);
    if (name === 'values' && frame.kind === 'attribute' && frame.attribute.type === 'list') {
      frame.attribute.values ??= [];
      return { kind: 'values', attribute: frame.attribute };
    }
    if (frame.kind === 'log') {
      if (name === 'trace') return this.trace;
      if (name === 'event') return this.looseEvent;
      if (name !== 'log' && XML_ATTRIBUTES.has(name)) return this.enterDeclaration(name, shape.attributes, line);
    }
    this.issues.add('element', line, `<${shape.name}> does not belong here; it is skipped with all that it holds.`);
    return SKIPPED;
  }

  private enterRoot(shape: Shape<Element>, name: string, line: number): Frame {
    if (name !== 'log') {
      const problem =
        name === 'html' ? 'this is a web page (HTML), not a log.' : `its root is <${shape.name}>, not <log>.`;
      throw new InputError({ file: this.file, line }, problem, 'Check that this is an XES file.');
    }
    this.header.root(shape.name, shape.attributes, line);
    return { kind: 'log' };
  }

  private enterDeclaration(name: string, xml: ReadonlyMap<string, string>, line: number): Frame {
    this.countDeclaration(line);
    if (this.builder.cases.length > 0) this.issues.add('order', line, `<${name}> comes after a trace.`);
    if (name === 'global') {
      const scope = this.header.scope(name, xml, line);
      return scope ? { kind: 'global', scope } : SKIPPED;
    }
    if (name === 'extension') this.header.extension(xml, line);
    else this.header.classifier(xml, line);
    return { kind: 'declaration' };
  }

  private countDeclaration(line: number): void {
    if (++this.declarations <= MAX_KEYS) return;
    const problem = `it declares more than ${MAX_KEYS} extensions, globals and classifiers, which is the limit.`;
    throw new InputError({ file: this.file, line }, problem, 'Remove some.');
  }

  private enterAttribute(shape: Shape<Element>, element: Element, value: TagValue, line: number): Frame {
    const { frame, rows } = this;
    const type = element.type as AttributeType;
    const key = shape.attributes.get('key') ?? '';
    const text = shape.hasValue ? value.text() : undefined;
    if (!shape.attributes.has('key')) {
      this.issues.add('key', line, `<${type}> has no key; its value is kept under ${quoted(key)}.`);
    }
    const scope = rows?.scope ?? (frame.kind === 'global' ? frame.scope : frame.kind === 'log' ? 'log' : 'meta');
    if (!rows || element.rows !== rows) this.header.use(key, scope, type, line);
    if (rows && rows.keyCount > MAX_KEYS) {
      const problem = `${rows.scope}s have more than ${MAX_KEYS} different keys, which is the limit.`;
      throw new InputError({ file: this.file, line }, problem, 'Put what varies in values, not in keys.');
    }
    const plain = shape.form === 'empty' && text !== undefined && shape.attributes.has('key');
    if (rows && element.rows !== rows && plain && (definedType(key, scope) ?? type) === type) {
      element.rows = rows;
      element.writer = rows.writer(key);
      element.strings = type === 'string' ? rows.stringCodes(key) : undefined;
    }
    return { kind: 'attribute', attribute: { key, type, text, line, children: [] } };
  }

  private place(open: OpenAttribute): void {
    const { frame, rows } = this;
    const attribute = this.attributes.finish(open);
    if (!attribute) return;
    if (rows) rows.write(attribute, open.line);
    else if (frame.kind === 'attribute') frame.attribute.children.push(attribute);
    else if (frame.kind === 'values') frame.attribute.values?.push(attribute);
    else if (frame.kind !== 'global') this.header.add(attribute, 'log', open.line);
    else {
      this.countDeclaration(open.line);
      this.header.add(attribute, frame.scope, open.line);
      for (const { rows } of frame.scope === 'trace' ? [this.trace] : [this.event, this.looseEvent])
        rows.require(open.key);
    }
  }
}
