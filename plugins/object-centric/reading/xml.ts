// The XML of OCEL 2.0, which has an event's id, type and time as XML attributes, and that of 1.0, which is like XES.
import { streamXml } from 'sluice-pm/plugins/xml';
import { InputError, type InputFile } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { valueTypeOf } from '../log/values.js';
import { addEntry, type Entry } from './entries.js';
import { XmlValue } from './xml-value.js';

type Attributes = Readonly<Record<string, string>>;

/** The root is at depth 1, and sections such as `<events>` at 2. */
const ENTRY_DEPTH = 3;
const MAX_DEPTH = 256;
/** In 1.0, the lists that hold an entry's objects or attributes. Any other list is an attribute itself. */
const OWN_LISTS = /^(omap|o?vmap|attributes)$/;
const FIELDS = new Map<string, 'id' | 'type' | 'time'>([
  ['id', 'id'],
  ['type', 'type'],
  ['activity', 'type'],
  ['timestamp', 'time'],
  ['time', 'time'],
]);

export async function readXmlOcel(file: InputFile, builder: OcelBuilder): Promise<void> {
  const reader = new Reader(builder);
  await streamXml(file, reader);
  if (!reader.hasEvents)
    throw new InputError({ file: file.name }, 'it has no <events>.', 'Check that this is an OCEL file.');
}

class Reader {
  hasEvents = false;
  private depth = 0;
  /** Whether the root declares a prefix, which attributes may then have. */
  private hasPrefixes = false;
  private section = '';
  private entry?: Entry;
  private declaring?: { of: 'events' | 'objects'; name: string };
  /** In 1.0, the key of the open list. */
  private list = '';
  /** The innermost open element of an attribute, and the time from which that attribute holds. */
  private value?: XmlValue;
  private valueTime?: string;

  constructor(private readonly builder: OcelBuilder) {}

  open(name: string, given: Attributes, line: number): void {
    const { builder } = this;
    if (this.depth === 0) this.hasPrefixes = Object.keys(given).some((key) => key.startsWith('xmlns:'));
    const attributes = this.hasPrefixes ? withoutPrefixes(given) : given;
    if (++this.depth === ENTRY_DEPTH - 1) {
      this.section = name.toLowerCase().replace(/[-_]/g, '');
      this.hasEvents ||= this.section === 'events';
    } else if (this.depth === ENTRY_DEPTH) {
      builder.place.line = line;
      const { id, type, activity, time, timestamp } = attributes;
      if (this.section === 'events' || this.section === 'objects')
        this.entry = { id, type: type ?? activity, time: time ?? timestamp, attributes: [], relationships: [] };
      else if (this.section === 'eventtypes' || this.section === 'objecttypes') {
        this.declaring = { of: this.section === 'eventtypes' ? 'events' : 'objects', name: attributes.name ?? '' };
        builder.declare(this.declaring.of, this.declaring.name);
      } else if (this.section !== 'global')
        builder.count(`elements <${name.slice(0, 40)}> that are no part of OCEL, left out`);
    } else if (this.value) this.openNested(this.value, name, attributes);
    else if (this.entry) this.openPart(this.entry, name, attributes);
    else if (this.declaring && attributes.name !== undefined)
      builder.declare(this.declaring.of, this.declaring.name, attributes.name, valueTypeOf(attributes.type ?? ''));
  }

  text(text: string): void {
    if (this.value) this.value.text += text;
  }

  close(): void {
    if (this.value) this.closeValue(this.value);
    if (this.depth === ENTRY_DEPTH + 1) this.list = '';
    if (this.depth-- !== ENTRY_DEPTH) return;
    if (this.entry) addEntry(this.builder, this.section === 'events' ? 'events' : 'objects', this.entry);
    this.entry = this.declaring = undefined;
  }

  private openPart(entry: Entry, element: string, attributes: Attributes): void {
    const { name, key, value, time } = attributes;
    const objectId = attributes['object-id'] ?? attributes.objectId ?? attributes.object_id ?? attributes.id;
    if (objectId !== undefined)
      entry.relationships.push({ objectId, qualifier: attributes.qualifier ?? attributes.relationship });
    else if (name !== undefined) {
      this.value = new XmlValue('', name, value);
      this.valueTime = time;
    } else if (this.list === 'omap') {
      if (value !== undefined) entry.relationships.push({ objectId: value });
    } else if (key !== undefined) {
      const bare = this.depth === ENTRY_DEPTH + 1 ? key.replace(/^ocel:/, '') : '';
      const field = FIELDS.get(bare);
      if (field) {
        entry[field] = value;
        // What is nested in a field is no attribute of the entry.
        this.value = new XmlValue(element, undefined, value);
      } else if (value === undefined && OWN_LISTS.test(bare)) this.list = bare;
      else {
        this.value = new XmlValue(element, key, value);
        this.valueTime = undefined;
      }
    }
  }

  private openNested(parent: XmlValue, element: string, { name, key, value }: Attributes): void {
    if (this.depth > MAX_DEPTH)
      throw new InputError(this.builder.place, `an attribute nests more than ${MAX_DEPTH} deep.`, 'Flatten it.');
    this.value = new XmlValue(element, name ?? key, value, parent);
    parent.children.push(this.value);
  }

  private closeValue(closed: XmlValue): void {
    this.value = closed.parent;
    if (closed.hasOwnAttributes) this.builder.count('attributes of attributes, left out', closed.children.length);
    if (closed.parent || closed.key === undefined) return;
    const valueType = closed.element ? valueTypeOf(closed.element) : undefined;
    this.entry?.attributes.push({ name: closed.key, value: closed.value(), time: this.valueTime, valueType });
  }
}

function withoutPrefixes(attributes: Attributes): Attributes {
  if (!Object.keys(attributes).some((key) => key.includes(':'))) return attributes;
  return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name.replace(/.*:/, ''), value]));
}
