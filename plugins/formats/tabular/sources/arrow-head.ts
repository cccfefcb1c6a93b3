// The head of an Arrow message is a FlatBuffers table. The library trusts the lengths of its lists, and would fill the
// memory on a damaged one, so they are checked here first. Fields are numbered as in Arrow's Message.fbs and Schema.fbs.
export const Kind = { schema: 1, dictionary: 2, records: 3 } as const;

export interface ArrowHead {
  readonly kind: number;
  readonly bodySize: number;
  /** For a dictionary: which one it is, and whether it adds to the one before or replaces it. */
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
}

/** The zone of a column of timestamps, or the unit of one of durations: 3 digits for milliseconds. */
export interface TimeField {
  readonly zoneName?: string;
  readonly durationDigits?: number;
}

const DECIMAL_TYPE = 7;
const TIMESTAMP_TYPE = 10;
const UNION_TYPE = 14;
const DURATION_TYPE = 18;
const MILLISECOND_UNIT = 1;
const MOST_DEPTH = 64;
const BLOCK_SIZE = 24;

export function readHead(bytes: Buffer): ArrowHead {
  const message = new FlatTable({ bytes, entriesLeft: bytes.length }, bytes.readInt32LE(0));
  const [kind, content, bodySize] = [message.byte(1), message.table(2), message.long(3)];
  if (!content || bodySize < 0) throw new Error('a message has no content');
  message.list(4);
  if (kind === Kind.schema) {
    content.list(2);
    for (const field of content.tables(1)) checkField(field, 0);
    return { kind, bodySize };
  }
  const batch = kind === Kind.dictionary ? content.table(1) : content;
  for (const field of [1, 2, 4]) batch?.list(field);
  if (kind !== Kind.dictionary) return { kind, bodySize };
  return { kind, bodySize, dictionary: { id: content.long(0), isDelta: content.byte(2) === 1 } };
}

/** From the message of a schema: its columns of timestamps and durations, by name. */
export function timeFields(message: Buffer): Map<string, TimeField> {
  const found = new Map<string, TimeField>();
  for (const field of fieldsOf(message)) {
    const type = field.table(3);
    if (type && field.byte(2) === TIMESTAMP_TYPE) found.set(field.text(0), { zoneName: type.text(1) || undefined });
    if (type && field.byte(2) === DURATION_TYPE)
      found.set(field.text(0), { durationDigits: 3 * type.byte(0, MILLISECOND_UNIT) });
  }
  return found;
}

/** A copy of a schema's message with a scale of 0 for each decimal. The library fails on a negative one, and needs none. */
export function withoutScales(message: Uint8Array): Uint8Array {
  const copy = Buffer.from(message);
  const clear = (field: FlatTable): void => {
    if (field.byte(2) === DECIMAL_TYPE) field.table(3)?.clearInt(1);
    for (const child of field.tables(5)) clear(child);
  };
  for (const field of fieldsOf(copy)) clear(field);
  return copy;
}

/** A message starts with its length, and before that, in all but the oldest files, with four bytes of 255. */
function fieldsOf(message: Buffer): FlatTable[] {
  const bytes = message.subarray(message.readInt32LE(0) === -1 ? 8 : 4);
  return new FlatTable({ bytes, entriesLeft: bytes.length }, bytes.readInt32LE(0)).table(2)?.tables(1) ?? [];
}

/** From a file's footer (File.fbs): where its dictionaries start, and then its batches of records. */
export function messageStarts(bytes: Buffer): number[] {
  const footer = new FlatTable({ bytes, entriesLeft: bytes.length }, bytes.readInt32LE(0));
  return [2, 3].flatMap((field) => {
    const { first, length } = footer.list(field);
    return Array.from({ length }, (_, index) => Number(bytes.readBigInt64LE(first + BLOCK_SIZE * index)));
  });
}

function checkField(field: FlatTable, depth: number): void {
  if (depth > MOST_DEPTH) throw new Error(`a column nests more than ${MOST_DEPTH} deep`);
  if (field.byte(2) === UNION_TYPE) field.table(3)?.list(1);
  field.list(6);
  for (const child of field.tables(5)) checkField(child, depth + 1);
}

/** Whatever lies outside the bytes throws. */
class FlatTable {
  constructor(
    private readonly head: { readonly bytes: Buffer; entriesLeft: number },
    private readonly start: number,
  ) {}

  byte(field: number, byDefault = 0): number {
    const place = this.placeOf(field);
    return place === 0 ? byDefault : this.head.bytes.readUInt8(place);
  }

  text(field: number): string {
    const { first, length } = this.list(field);
    return this.head.bytes.toString('utf8', first, first + length);
  }

  clearInt(field: number): void {
    const place = this.placeOf(field);
    if (place !== 0) this.head.bytes.writeInt32LE(0, place);
  }

  long(field: number): number {
    const place = this.placeOf(field);
    return place && Number(this.head.bytes.readBigInt64LE(place));
  }

  table(field: number): FlatTable | undefined {
    const place = this.placeOf(field);
    return place === 0 ? undefined : new FlatTable(this.head, this.targetOf(place));
  }

  tables(field: number): FlatTable[] {
    const { first, length } = this.list(field);
    return Array.from({ length }, (_, index) => new FlatTable(this.head, this.targetOf(first + 4 * index)));
  }

  /** All lists together cannot have more entries than there are bytes. */
  list(field: number): { first: number; length: number } {
    const place = this.placeOf(field);
    const length = place && this.head.bytes.readUInt32LE(this.targetOf(place));
    this.head.entriesLeft -= length;
    if (this.head.entriesLeft < 0) throw new Error('a list is longer than its message');
    return { first: place && this.targetOf(place) + 4, length };
  }

  private targetOf(pointer: number): number {
    return pointer + this.head.bytes.readInt32LE(pointer);
  }

  /** Where a field lies, or 0 if it is left out. */
  private placeOf(field: number): number {
    const { bytes } = this.head;
    const layout = this.start - bytes.readInt32LE(this.start);
    const entry = 4 + 2 * field;
    const offset = entry < bytes.readInt16LE(layout) ? bytes.readInt16LE(layout + entry) : 0;
    return offset && this.start + offset;
  }
}
