// The host's side of a conversation with Python. Objects stay here, and Python asks for what it needs of them.

import { BulkArray } from '../../../sdk/plugin/bulk/bulk-array.js';
import type { Context, Monitor } from '../../../sdk/plugin/context.js';
import { messageOf, SluiceError } from '../../../sdk/plugin/errors.js';
import { type ForeignForm, ForeignForms } from '../../../sdk/plugin/foreign-form.js';
import { lineageOf, type ObjectType, typeOf } from '../../../sdk/plugin/object-type.js';
import type { Tabular } from '../../../sdk/plugin/table.js';
import { isRecord, toJson } from '../../files/json.js';
import { decode, encode } from '../../objects/codec.js';
import { type Blob, blobBytes, fromTagged, toTagged } from '../../objects/tagged-json.js';
import type { Frame } from '../../registry/processes/frames.js';
import type { Args } from '../call.js';
import type { Services } from '../services.js';

/** What Python can ask for beside an object's content, by name. */
export type Requests = Readonly<Record<string, (...args: never[]) => unknown>>;

/** An object that Python has made, after its parts. */
interface Made {
  readonly type: string;
  readonly data: unknown;
}

export class Exchange {
  private readonly objects = new Map<number, object>();
  private count = 0;

  constructor(
    private readonly services: Services,
    private readonly monitor: Monitor & Pick<Context, 'warn'>,
    private readonly inputs: readonly object[] = [],
  ) {}

  /** Each object in `value` becomes a number, which `objects` gives with its type's lineage. */
  pack(kind: string, value: unknown): Frame {
    const [blobs, objects] = [[] as Blob[], {} as Record<number, string[]>];
    const tagged = toTagged(value, blobs, (object) => {
      this.objects.set(++this.count, object);
      objects[this.count] = lineageOf(typeOf(object) as ObjectType);
      return this.count;
    });
    return { head: { kind, value: tagged, objects }, blobs: blobs.map(blobBytes) };
  }

  /** The host's own objects have positive numbers. Those that Python has made count down from -1. */
  async unpack<T>({ head, blobs }: Frame): Promise<T> {
    const made: object[] = [];
    const source = {
      bytes: (index: number) => blobs[index],
      bulk: (kind: never, index: number) => BulkArray.ofBytes(kind, blobs[index]),
    };
    const read = (tagged: unknown): unknown =>
      fromTagged(tagged, source, (number) => {
        const object = Number(number) < 0 ? made[-Number(number) - 1] : this.objects.get(Number(number));
        if (!object) throw new SluiceError('It uses an object of a step that has ended.');
        return object;
      });
    for (const { type, data } of (head.made ?? []) as Made[]) {
      const [form, known] = [await this.formOf(type), await this.services.loader.type(type)];
      made.push(
        form
          ? form.fromData(read(data), this.inputs)
          : decode(known, { type, version: known.codec?.version ?? 1, data: read(data) }),
      );
    }
    return read(head.value) as T;
  }

  /** The reply to a frame of the kind `ask`. */
  async answer(frame: Frame, requests: Requests): Promise<Frame> {
    const own: Requests = {
      data: async (object: object) => {
        const type = typeOf(object) as ObjectType;
        return (await this.formOf(type.typeId))?.toData(object, this.monitor) ?? encode(type, object).data;
      },
      json: (object: object) => toJson(object),
      table: (object: Tabular) => {
        const table = object.toTable();
        return table.columns.map(({ key }) => [key, table.rows.map((row) => plainCell((row as Args)[key]))]);
      },
      keep: (object: object) => object,
    };
    try {
      for (const number of (frame.head.released ?? []) as number[]) this.objects.delete(number);
      const [name, ...args] = await this.unpack<[string, ...never[]]>(frame);
      return this.pack('reply', await { ...own, ...requests }[name](...args));
    } catch (error) {
      return { head: { kind: 'error', message: messageOf(error) }, blobs: [] };
    }
  }

  private async formOf(typeId: string): Promise<ForeignForm | undefined> {
    return (await this.services.get(ForeignForms.all)).findLast((form) => form.typeId === typeId);
  }
}

function plainCell(value: unknown): unknown {
  return isRecord(value) && !(value instanceof Date) ? JSON.parse(toJson(value)) : value;
}
