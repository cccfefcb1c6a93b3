import { escapeXml, XML_DECLARATION, xmlTag } from 'sluice-pm/plugins/xml';
import type { OutputFile } from 'sluice-pm/sdk';
import type { SocialNetwork } from './network.js';

const KEYS = [
  ['label', 'node', 'string'],
  ['events', 'node', 'int'],
  ['count', 'edge', 'int'],
  ['weight', 'edge', 'double'],
];

/** Writes the whole network. Nodes are numbered, because an id in GraphML cannot be any text. */
export function writeGraphml({ metric, directed, nodes, edges }: SocialNetwork, file: OutputFile): void {
  const data = (key: string, value: string | number | null): string =>
    value === null ? '' : xmlTag('data', { key }, escapeXml(String(value)));
  const ids = new Map(nodes.map(({ name }, at) => [name, `n${at}`]));
  file.write(`${XML_DECLARATION}<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n`);
  for (const [id, owner, type] of KEYS)
    file.write(`  ${xmlTag('key', { id, for: owner, 'attr.name': id, 'attr.type': type })}\n`);
  file.write(`  <graph id="${metric}" edgedefault="${directed ? 'directed' : 'undirected'}">\n`);
  for (const { name, events } of nodes)
    file.write(`    ${xmlTag('node', { id: ids.get(name) }, data('label', name) + data('events', events))}\n`);
  for (const { from, to, count, value } of edges) {
    file.write(
      `    ${xmlTag('edge', { source: ids.get(from), target: ids.get(to) }, data('count', count) + data('weight', value))}\n`,
    );
  }
  file.write('  </graph>\n</graphml>\n');
}
