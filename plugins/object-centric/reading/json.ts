// The JSON of OCEL 2.0, and that of 1.0 with pm4py's additions for qualifiers and changes.
import { InputError, type InputFile } from 'sluice-pm/sdk';
import type { OcelBuilder } from '../log/builder.js';
import { textOf, valueTypeOf } from '../log/values.js';
import { addEntry, type Entry } from './entries.js';
import { JsonSections } from './json-sections.js';

type Fields = Readonly<Record<string, unknown>>;

const isFields = (value: unknown): value is Fields => typeof value === 'object' && value !== null;
const listOf = (value: unknown): readonly unknown[] =>
  Array.isArray(value) ? value : value === undefined || value === null ? [] : [value];

export async function readJson(file: InputFile, builder: OcelBuilder): Promise<void> {
  let [lastSection, name] = ['', ''];
  const sections = new JsonSections(file.name, (section, value, key) => {
    if (section !== lastSection) [lastSection, name] = [section, section.toLowerCase().replace(/^ocel:|[-_]/g, '')];
    if (name.startsWith('global')) {
      if (key === 'ocel:object-types') for (const type of listOf(value)) builder.declare('objects', textOf(type));
    } else if (!isFields(value) || !readEntry(builder, name, value, key))
      builder.count(`entries of "${section.slice(0, 40)}" that are no part of OCEL, left out`);
  });
  let isFirst = true;
  for await (const chunk of file.chunks()) {
    if (isFirst && chunk.subarray(0, 4).includes(0))
      throw new InputError({ file: file.name }, 'this is not JSON in UTF-8.', 'Save it as UTF-8.');
    isFirst = false;
    sections.write(chunk);
  }
  sections.finish();
  if (![...sections.names].some((each) => /^(ocel:)?events$/i.test(each)))
    throw new InputError(
      { file: file.name },
      'it has neither "events" nor "ocel:events".',
      'Check that this is an OCEL file.',
    );
}

function readEntry(builder: OcelBuilder, section: string, fields: Fields, key?: string): boolean {
  if (section === 'events' || section === 'objects') addEntry(builder, section, entryOf(fields, key));
  else if (section === 'eventtypes' || section === 'objecttypes') {
    const [of, type] = [section === 'eventtypes' ? 'events' : 'objects', textOf(fields.name ?? key)] as const;
    builder.declare(of, type);
    for (const { name, type: kind, value } of attributesOf(
      key === undefined ? fields.attributes : (fields.attributes ?? fields),
    ))
      builder.declare(of, type, textOf(name), valueTypeOf(textOf(kind ?? value)));
  } else if (section === 'objectchanges') {
    const field = textOf(fields['ocel:field']);
    builder.objectValue(
      builder.objects.ids.add(textOf(fields['ocel:oid'])),
      field,
      fields[field],
      fields['ocel:timestamp'],
    );
  } else return false;
  return true;
}

function entryOf(fields: Fields, key?: string): Entry {
  const related =
    fields.relationships ?? fields['ocel:typedOmap'] ?? fields['ocel:omap'] ?? fields['ocel:o2o'] ?? fields.objects;
  return {
    id: key ?? fields.id ?? fields['ocel:id'] ?? fields['ocel:eid'] ?? fields['ocel:oid'],
    type: fields.type ?? fields['ocel:activity'] ?? fields['ocel:type'] ?? fields.activity,
    time: fields.time ?? fields['ocel:timestamp'] ?? fields.timestamp,
    attributes: attributesOf(fields.attributes ?? fields['ocel:vmap'] ?? fields['ocel:ovmap']),
    relationships: listOf(related).map((each) =>
      isFields(each)
        ? {
            objectId: each.objectId ?? each['ocel:oid'] ?? each['object-id'] ?? each.object_id ?? each.id,
            qualifier: each.qualifier ?? each['ocel:qualifier'],
          }
        : { objectId: each },
    ),
  };
}

/** From a list of `{ name, value }`, or from a map. */
function attributesOf(attributes: unknown): Fields[] {
  if (Array.isArray(attributes)) return attributes.filter(isFields);
  return isFields(attributes) ? Object.entries(attributes).map(([name, value]) => ({ name, value })) : [];
}
