// The XML of OCEL 2.0, which has an event's id, type and time as XML attributes, and that of 1.0, which is like XES.
import { streamXml } from 'sluice-pm/plugins/xml';
import { InputError, type InputFile } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { valueTypeOf } from '../log/values.js';
import { addEntry, type Entry } from './entries.js';

type Attributes = Readonly<Record<string, string>>;

/** The root is at depth 1, and sections such as `<events>` at 2. */
const ENTRY_DEPTH = 3;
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
  /** The attribute whose text is being read. */
  private attribute?: { name: string; value: string; time?: string };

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
    } else if (this.entry) this.openPart(this.entry, name, attributes);
    else if (this.declaring && attributes.name !== undefined)
      builder.declare(this.declaring.of, this.declaring.name, attributes.name, valueTypeOf(attributes.type ?? ''));
  }

  text(text: string): void {
    if (this.attribute) this.attribute.value += text;
  }

  close(): void {
    this.attribute = undefined;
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
      const attribute = { name, value: value ?? '', time };
      entry.attributes.push(attribute);
      if (value === undefined) this.attribute = attribute;
    } else if (this.list === 'omap') entry.relationships.push({ objectId: value });
    else if (key !== undefined) {
      const bare = key.replace(/^ocel:/, '');
      const field = this.depth === ENTRY_DEPTH + 1 ? FIELDS.get(bare) : undefined;
      if (field) entry[field] = value;
      else if (value !== undefined) entry.attributes.push({ name: key, value, valueType: valueTypeOf(element) });
      else if (this.depth === ENTRY_DEPTH + 1) this.list = bare;
    }
  }
}

function withoutPrefixes(attributes: Attributes): Attributes {
  if (!Object.keys(attributes).some((key) => key.includes(':'))) return attributes;
  return Object.fromEntries(Object.entries(attributes).map(([name, value]) => [name.replace(/.*:/, ''), value]));
}
