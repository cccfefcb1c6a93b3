import { SaxesParser } from 'saxes';
import { InputError } from 'sluice-pm/sdk';
import { type Decoding, decodeXml, type XmlSource } from './decode.js';
import { isPlain, PlainTags } from './plain-tags.js';

const MOST_DEPTH = 1000;
const MOST_CHARACTERS = 16 << 20;

/** How to read an XML file. */
export type XmlOptions = Decoding;

/** Hears of a document's parts in order. An element's name comes without its namespace prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Readonly<Record<string, string>>, line: number): void;
  /** Character data; one run of it may come in several calls. */
  text?(text: string): void;
  close?(name: string): void;
  /** The decoded document itself, piece by piece. */
  source?(text: string): void;
}

/**
 * Reads XML without holding it whole. It refuses entity declarations, nesting deeper than 1,000 and values of over
 * 16 million characters, never opens another file,
 * and throws an `InputError` with the line for anything that is not well-formed.
 */
export async function streamXml(file: XmlSource, handler: XmlHandler, options: XmlOptions = {}): Promise<void> {
  const parser = new SaxesParser({ position: true, xmlns: false });
  const open: string[] = [];
  let [linesSkipped, tagLine, started, ended] = [0, 0, false, false];
  let sinceTag = 0;
  const line = () => parser.line + linesSkipped;
  const fail = (problem: string, cure: string): never => {
    throw new InputError({ file: file.name, line: line() }, problem, cure);
  };
  parser.on('error', ({ message }) => {
    const inside = open.length > 0 ? ` inside <${open.at(-1)}>` : '';
    if (ended) fail(`the file ends too soon${inside}.`, 'It was probably cut short. Export or download it again.');
    fail(`this is not well-formed XML${inside}: ${message.replace(/^\d+:\d+: /, '')}`, cureFor(message));
  });
  parser.on('doctype', (doctype) => {
    if (!/<!ENTITY/i.test(doctype)) return;
    fail('it declares an entity, which is refused for safety.', 'Remove the DOCTYPE and write its text in place.');
  });
  parser.on('opentagstart', () => {
    // The parser has read one character past the name, and that may be a line break.
    tagLine = line() - Number(parser.column === 0);
  });
  const openTag = (name: string, attributes: Record<string, string>, at: number): void => {
    if (open.push(name) > MOST_DEPTH)
      throw new InputError(
        { file: file.name, line: at },
        'elements are nested more than 1,000 deep.',
        'Export it again.',
      );
    sinceTag = 0;
    handler.open?.(localName(name), attributes, at);
  };
  const closeTag = (name: string): void => {
    sinceTag = 0;
    open.pop();
    handler.close?.(localName(name));
  };
  let [isAfterTag, isCatchingUp] = [false, false];
  parser.on('opentag', ({ name, attributes }) => {
    isAfterTag = true;
    if (!isCatchingUp) openTag(name, attributes, tagLine);
  });
  parser.on('closetag', ({ name }) => {
    isAfterTag = true;
    closeTag(name);
  });
  const plainTags = new PlainTags({
    open: (name, attributes, breaks) => openTag(name, attributes, line() + breaks),
    text: handler.text?.bind(handler),
    close: closeTag,
  });
  /** The parser reads up to the end of a tag, and the quick reader goes on from there as far as it can. */
  const takeTurns = (text: string): void => {
    for (let at = 0; at < text.length; ) {
      const end = text.indexOf('>', at) + 1 || text.length;
      isAfterTag = false;
      parser.write(text.slice(at, end));
      at = end;
      if (!isAfterTag || open.length === 0 || parser.xmlDecl.version === '1.1') continue;
      const scan = plainTags.scan(text, at);
      [at, linesSkipped, isCatchingUp] = [scan.end, linesSkipped + scan.breaks, true];
      for (const name of scan.unclosed) parser.write(`<${name}>`);
      isCatchingUp = false;
    }
  };
  if (handler.text) for (const event of ['text', 'cdata'] as const) parser.on(event, (text) => handler.text?.(text));
  for await (let text of decodeXml(file, options, line)) {
    if (!started) {
      // Blank lines before the declaration are wrong, but common in files that were pasted.
      const blank = /^\s*/.exec(text)?.[0] ?? '';
      linesSkipped += blank.split('\n').length - 1;
      text = text.slice(blank.length);
      started = text !== '';
    }
    handler.source?.(text);
    if (isPlain(text)) takeTurns(text);
    else parser.write(text);
    if (sinceTag > MOST_CHARACTERS)
      fail('a value is longer than 16 million characters, which is the limit.', 'Shorten it.');
    sinceTag += text.length;
  }
  ended = true;
  parser.close();
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function cureFor(message: string): string {
  return /entity/.test(message) ? 'Write & as &amp; there.' : 'Mend that line, or export the file again.';
}
