import {
  type Attribute,
  type AttributeCursor,
  type AttributeTable,
  attributeText,
  definedType,
  formatTimestamp,
  type OutputFile,
} from 'sluice-pm/sdk';
import type { AttributeXml } from './attribute-xml.js';

const BUFFER_BYTES = 1 << 17;
const MOST_REMEMBERED = 2000;
const LINE_END = Buffer.from('"/>\n');

/** Gathers small pieces of bytes for a file. Encoding each piece of text anew would take most of the time. */
export class ByteSink {
  private readonly buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  private used = 0;

  constructor(private readonly file: OutputFile) {}

  bytes(piece: Uint8Array): void {
    if (this.used + piece.length > BUFFER_BYTES) this.flush();
    if (piece.length > BUFFER_BYTES) {
      this.file.write(piece);
      return;
    }
    this.buffer.set(piece, this.used);
    this.used += piece.length;
  }

  text(piece: string): void {
    if (this.used + piece.length * 3 > BUFFER_BYTES) this.flush();
    if (piece.length * 3 > BUFFER_BYTES) this.file.write(piece);
    else this.used += this.buffer.write(piece, this.used);
  }

  flush(): void {
    this.file.write(this.buffer.subarray(0, this.used));
    this.used = 0;
  }
}

interface KeyXml {
  readonly key: string;
  readonly cursor: AttributeCursor;
  readonly defined: string | undefined;
  /** By type, the element up to its value. */
  readonly starts: Map<string, Buffer>;
  /** By code, the whole element of a string. */
  readonly lines: Buffer[];
  type: ReturnType<AttributeCursor['moveTo']>;
}

/** Writes the attributes of a table's rows. A row of plain values of the right types takes the short way. */
export class RowXml {
  private readonly keys: KeyXml[];

  constructor(
    private readonly table: AttributeTable,
    private readonly scope: 'trace' | 'event',
    private readonly indent: string,
    private readonly xml: AttributeXml,
    private readonly sink: ByteSink,
  ) {
    this.keys = table.keys().map((key) => ({
      key,
      cursor: table.cursor(key),
      defined: definedType(key, scope),
      starts: new Map(),
      lines: [],
      type: undefined,
    }));
  }

  write(row: number): void {
    for (const key of this.keys) {
      key.type = key.cursor.moveTo(row);
      if (key.type === undefined || (key.type !== 'other' && (key.defined ?? key.type) === key.type)) continue;
      this.sink.text(this.xml.elements(this.table.attributes(row), this.scope, this.indent));
      return;
    }
    for (const key of this.keys) if (key.type !== undefined) this.writePlain(key, key.type);
  }

  private writePlain(key: KeyXml, type: string): void {
    const { cursor, lines } = key;
    const { value } = cursor;
    if (type === 'string' && value < MOST_REMEMBERED) {
      lines[value] ??= Buffer.concat([this.start(key, type), Buffer.from(this.xml.escape(cursor.text)), LINE_END]);
      this.sink.bytes(lines[value]);
      return;
    }
    this.sink.bytes(this.start(key, type));
    if (type === 'date') this.sink.text(formatTimestamp(value, cursor.offset, cursor.nanos));
    else if (type === 'string' || type === 'id') this.sink.text(this.xml.escape(cursor.text));
    else this.sink.text(attributeText({ key: '', type, value: type === 'boolean' ? value === 1 : value } as Attribute));
    this.sink.bytes(LINE_END);
  }

  private start({ key, starts }: KeyXml, type: string): Buffer {
    let start = starts.get(type);
    if (!start) {
      start = Buffer.from(`${this.indent}<${type} key="${this.xml.escape(key)}" value="`);
      starts.set(type, start);
    }
    return start;
  }
}
