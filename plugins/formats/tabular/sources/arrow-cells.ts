// Arrow's values as text, by their types, in lists and records too.
import { type DataType, Type } from '@uwdata/flechette';
import {
  clockText,
  decimalText,
  decimalType,
  durationColumn,
  hex,
  plainText,
  shortFloat,
  timeText,
} from './typed-cells.js';
import type { TypedColumn } from './typed-sheet.js';

const SINGLE_PRECISION = 1;

export function arrowColumn(name: string, type: DataType): TypedColumn {
  switch (type.typeId) {
    case Type.Dictionary:
      return arrowColumn(name, type.dictionary);
    case Type.Timestamp:
      return {
        name,
        type: 'date',
        isLocal: !type.timezone,
        zoneName: type.timezone || undefined,
        digits: 3 * type.unit,
      };
    case Type.Date:
      return { name, type: 'date', isLocal: true, digits: 3 };
    case Type.Time:
      return { name, type: 'string', text: (value) => clockText(Number(value), 3 * type.unit) };
    case Type.Duration:
      return durationColumn(name, 3 * type.unit);
    case Type.Decimal:
      return {
        name,
        type: decimalType(name, type.precision, type.scale),
        text: (value) => decimalText(value as bigint, type.scale),
      };
    case Type.FixedSizeBinary:
      return { name, type: 'string', text: (value) => hex(value as Uint8Array) };
    case Type.Int:
      return { name, type: 'int', text: plainText };
    case Type.Float:
      if (type.precision !== SINGLE_PRECISION) return { name, type: 'float', text: plainText };
      return { name, type: 'float', text: (value) => String(shortFloat(value as number)) };
    default: {
      if (!('children' in type))
        return { name, type: type.typeId === Type.Bool ? 'boolean' : 'string', text: plainText };
      const toJson = jsonOf(name, type);
      return { name, type: 'string', text: (value) => plainText(toJson(value)) };
    }
  }
}

type ToJson = (value: unknown) => unknown;

/** The library gives a decimal or a time as bare digits, which only the type can explain. */
function jsonOf(name: string, type: DataType): ToJson {
  const convert = converterOf(name, type);
  return (value) => (value === null || value === undefined ? null : convert(value));
}

function converterOf(name: string, type: DataType): ToJson {
  switch (type.typeId) {
    case Type.Struct: {
      const fields = type.children.map((field) => [field.name, jsonOf(name, field.type)] as const);
      return (value) =>
        Object.fromEntries(fields.map(([key, toJson]) => [key, toJson((value as Record<string, unknown>)[key])]));
    }
    case Type.Map: {
      const entry = type.children[0].type;
      const parts = 'children' in entry ? entry.children.map((field) => jsonOf(name, field.type)) : [];
      return (value) => (value as unknown[][]).map((pair) => parts.map((toJson, at) => toJson(pair[at])));
    }
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList: {
      const toJson = jsonOf(name, type.children[0].type);
      return (value) => Array.from(value as ArrayLike<unknown>, toJson);
    }
    case Type.Dictionary:
      return converterOf(name, type.dictionary);
    default:
      return 'children' in type ? (value) => value : leafOf(arrowColumn(name, type));
  }
}

function leafOf(column: TypedColumn): ToJson {
  if (!('text' in column)) return (value) => timeText(value as bigint | number, column.digits, column.isLocal);
  if (column.type === 'int' || column.type === 'boolean') return (value) => value;
  if (column.type !== 'float') return column.text;
  return (value) => {
    const text = column.text(value);
    // A decimal that a float cannot hold stays text.
    return typeof value === 'number' || String(Number(text)) === text ? Number(text) : text;
  };
}
