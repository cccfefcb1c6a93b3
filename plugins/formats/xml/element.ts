import { InputError } from 'sluice-pm/sdk';
import type { XmlSource } from './decode.js';
import { streamXml, type XmlOptions } from './stream.js';

const MOST_ELEMENTS = 5_000_000;
/** A document with more elements than this is counted before it is kept, so that refusing it takes little memory. */
const KEPT_ON_TRUST = 200_000;
/** The parser's attributes are hash tables. A copy on this empty prototype is smaller, and inherits no key either. */
const NO_ATTRIBUTES = Object.freeze(Object.create(null));

/** An element of a document that was read whole. */
export class XmlElement {
  readonly children: XmlElement[] = [];
  /** The character data directly inside it, untrimmed. */
  text = '';

  constructor(
    /** Without its namespace prefix. */
    readonly name: string,
    readonly attributes: Readonly<Record<string, string | undefined>>,
    readonly file: string,
    readonly line: number,
  ) {}

  /** The children with this name, in upper or lower case. */
  all(name: string): XmlElement[] {
    const wanted = name.toLowerCase();
    return this.children.filter((child) => child.name.toLowerCase() === wanted);
  }

  /** The first of `all(name)`. */
  first(name: string): XmlElement | undefined {
    return this.all(name)[0];
  }

  /** This element and all within it, level by level. */
  descendants(): XmlElement[] {
    const found: XmlElement[] = [this];
    for (const element of found) for (const child of element.children) found.push(child);
    return found;
  }

  /** An attribute that must be there. */
  required(attribute: string): string {
    const value = this.attributes[attribute];
    if (value !== undefined) return value;
    throw this.error(`<${this.name}> has no "${attribute}" attribute.`, 'Add it, or export the file again.');
  }

  /** An error that names this element's file and line. */
  error(problem: string, cure?: string): InputError {
    return new InputError({ file: this.file, line: this.line }, problem, cure);
  }
}

/** Reads a document of up to five million elements, with the checks of `streamXml`, and gives its root. */
export async function readXml(file: XmlSource, options?: XmlOptions): Promise<XmlElement> {
  const root = await readUpTo(KEPT_ON_TRUST, file, options);
  return root ?? ((await readUpTo(MOST_ELEMENTS, file, { ...options, warn: undefined })) as XmlElement);
}

/** Gives nothing if the document has more than `most` elements. */
async function readUpTo(most: number, file: XmlSource, options?: XmlOptions): Promise<XmlElement | undefined> {
  const path = [new XmlElement('', {}, file.name, 1)];
  let count = 0;
  const open = (name: string, attributes: Readonly<Record<string, string>>, line: number) => {
    if (++count > MOST_ELEMENTS)
      throw new InputError({ file: file.name, line }, 'it has more than five million elements.', 'Split it.');
    if (count > most) return;
    const element = new XmlElement(name, Object.assign(Object.create(NO_ATTRIBUTES), attributes), file.name, line);
    path[path.length - 1].children.push(element);
    path.push(element);
  };
  const text = (piece: string) => {
    if (count <= most) path[path.length - 1].text += piece;
  };
  await streamXml(file, { open, text, close: () => count <= most && path.pop() }, options);
  return count <= most ? path[0].children[0] : undefined;
}
