import { hasType, typeOf } from '../../sdk/plugin/object-type.js';
import { Table, Tabular } from '../../sdk/plugin/table.js';
import { Verdict } from '../../sdk/plugin/verdict.js';
import { WrittenFile } from '../../sdk/plugin/written-file.js';
import { type Block, Display } from '../../sdk/view/display.js';
import { formatValue } from '../../sdk/view/format.js';
import { Graph } from '../../sdk/view/graph.js';
import { isRecord, toJson } from '../files/json.js';
import { shortId } from '../registry/registry.js';

const VERDICTS = {
  holds: { symbol: '✓', tone: 'good' },
  violated: { symbol: '✗', tone: 'bad' },
  unknown: { symbol: '?', tone: 'warning' },
} as const;

/** How an object looks when no view is registered for it: by what it extends, or else by its JSON. */
export function defaultView(object: object): Display {
  if (hasType(object, Display.typeId)) return object as Display;
  return new Display(spaced(shortId(typeOf(object)?.typeId ?? 'Result')), blocksOf(object));
}

function blocksOf(object: object): Block[] {
  if (hasType(object, Verdict.typeId)) return verdictBlocks(object as Verdict);
  if (hasType(object, Tabular.typeId)) return [{ kind: 'table', table: (object as Tabular).toTable() }];
  if (hasType(object, Graph.typeId)) return [{ kind: 'graph', graph: object as Graph }];
  if (hasType(object, WrittenFile.typeId)) {
    const { path, bytes } = object as WrittenFile;
    return [{ kind: 'text', text: `${path} (${formatValue(bytes)} bytes)` }];
  }
  return jsonBlocks(JSON.parse(toJson(object)));
}

function verdictBlocks({ status, reason, witness, evidence }: Verdict): Block[] {
  const { symbol, tone } = VERDICTS[status];
  const answer: Block = { kind: 'text', tone, text: `${symbol} ${status}${reason ? `: ${reason}` : ''}` };
  if (witness === null) return [answer, ...evidence];
  if (Array.isArray(witness) && witness.some(isRecord)) return [answer, ...jsonBlocks(witness, 'Witness'), ...evidence];
  const text = Array.isArray(witness) && witness.length === 0 ? '(empty)' : formatValue(witness, 'sequence');
  return [answer, { kind: 'text', title: 'Witness', text }, ...evidence];
}

function jsonBlocks(json: unknown, title?: string): Block[] {
  if (Array.isArray(json)) {
    const rows = json.map((item) => (isRecord(item) ? item : { value: item }));
    return [{ kind: 'table', title, table: new Table(rows) }];
  }
  if (!isRecord(json)) return [{ kind: 'text', title, text: formatValue(json) }];
  const fields = Object.entries(json);
  const isNested = (value: unknown): boolean =>
    isRecord(value) || (Array.isArray(value) && value.some((item) => typeof item === 'object'));
  const figures = fields.filter(([, value]) => !isNested(value)).map(([key, value]) => ({ label: spaced(key), value }));
  const nested = fields
    .filter(([, value]) => isNested(value))
    .flatMap(([key, value]) => jsonBlocks(value, spaced(key)));
  return figures.length > 0 ? [{ kind: 'figures', title, figures }, ...nested] : nested;
}

/** `meanSeconds` as `Mean seconds`. */
function spaced(name: string): string {
  const words = name.replace(/(?<=[a-z])[A-Z](?=[a-z])/g, (letter) => ` ${letter.toLowerCase()}`);
  return words.charAt(0).toUpperCase() + words.slice(1);
}
