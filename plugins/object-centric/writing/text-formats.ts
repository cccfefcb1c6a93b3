// Writes OCEL 2.0 as JSON and as XML, an event or object to a line.
import { escapeXml, warnOfControls, XML_DECLARATION, xmlTag } from 'sluice-pm/plugins/xml';
import { type Attribute, attributeText, type OutputFile } from 'sluice-pm/sdk';
import type { Content } from './content.js';

const KINDS = [
  { of: 'objects', word: 'object' },
  { of: 'events', word: 'event' },
] as const;

/** The standard's schema has every value as text, with its type in the declarations. With `typed`, numbers and booleans stand bare. */
export function writeJson(content: Content, file: OutputFile, typed = false): void {
  let opening = '{';
  const section = <T>(name: string, items: Iterable<T>, entryOf: (item: T) => object) => {
    file.write(`${opening}\n"${name}": [`);
    let before = '\n';
    for (const item of items) {
      file.write(before + JSON.stringify(entryOf(item)));
      before = ',\n';
    }
    file.write('\n]');
    opening = ',';
  };
  for (const { of, word } of KINDS)
    section(`${word}Types`, content.declarations(of), ([name, types]) => ({
      name,
      attributes: Array.from(types, ([key, type]) => ({ name: key, type })),
    }));
  for (const { of } of KINDS) {
    section(of, content.each(of), ({ id, type, time, values, relationships }) => {
      const attributes = values.map((each) => ({
        name: each.name,
        value: typed && isBare(each.attribute) ? each.attribute.value : attributeText(each.attribute),
        time: each.time,
      }));
      return { id, type, time, attributes, relationships };
    });
  }
  file.write('\n}\n');
}

function isBare({ value }: Attribute): boolean {
  return typeof value === 'boolean' || Number.isFinite(value);
}

export function writeXml(content: Content, file: OutputFile, warn: (message: string) => void): void {
  let hasWarned = false;
  file.write(`${XML_DECLARATION}<log>\n`);
  for (const { of, word } of KINDS) {
    file.write(`<${word}-types>\n`);
    for (const [name, types] of content.declarations(of)) {
      const attributes = Array.from(types, ([key, type]) => xmlTag('attribute', { name: key, type })).join('');
      file.write(`${xmlTag(`${word}-type`, { name }, xmlTag('attributes', {}, attributes))}\n`);
    }
    file.write(`</${word}-types>\n`);
  }
  for (const { of, word } of KINDS) {
    file.write(`<${of}>\n`);
    for (const { id, type, time, values, relationships } of content.each(of)) {
      const texts = values.map(({ attribute }) => attributeText(attribute));
      const attributes = values.map((each, at) =>
        xmlTag('attribute', { name: each.name, time: each.time }, escapeXml(texts[at])),
      );
      const related = relationships.map(({ objectId, qualifier }) =>
        xmlTag('relationship', { 'object-id': objectId, qualifier }),
      );
      const inside = xmlTag('attributes', {}, attributes.join('')) + xmlTag('objects', {}, related.join(''));
      const line = xmlTag(word, { id, type, time }, inside);
      if (!hasWarned && line.includes('\uFFFD'))
        hasWarned = warnOfControls(
          [id, type, ...texts, ...values.map(({ name }) => name), ...relationships.map(({ qualifier }) => qualifier)],
          warn,
        );
      file.write(`${line}\n`);
    }
    file.write(`</${of}>\n`);
  }
  file.write('</log>\n');
}
