// Writes PNML as ProM 6 does, which pm4py reads too: silent transitions and the final marking are its extensions.
import { escapeXml, XML_DECLARATION, xmlTag } from 'sluice-pm/plugins/xml';
import { NetBuilder, netDigraph, type PetriNet } from 'sluice-pm/sdk';
import { TIME_UNIT_SECTION, writeStochastic } from './stochastic-labels.js';

const CORE_MODEL = 'http://www.pnml.org/version-2009/grammar/pnmlcoremodel';
const SPACING = 90;

const text = (value: string | number) => xmlTag('text', {}, escapeXml(String(value)));
const label = (name: string, value: string | number) => xmlTag(name, {}, text(value));
const block = (lines: readonly string[], indent: string) =>
  `${lines.map((line) => `\n${indent}  ${line}`).join('')}\n${indent}`;

/** A net as a PNML document. */
export function toPnml(net: PetriNet): string {
  const ids = new NetBuilder(net);
  const graphics = positions(net).map((position) =>
    xmlTag('graphics', {}, xmlTag('position', position) + xmlTag('dimension', { x: 30, y: 30 })),
  );
  const places = net.places.map(({ id, name, index }) => {
    const marking = net.initial[index] > 0 ? label('initialMarking', net.initial[index]) : '';
    return xmlTag('place', { id }, label('name', name) + graphics[index] + marking);
  });
  const transitions = net.transitions.map(({ id, label: activity, index, stochastic }) => {
    const localNodeID = `00000000-0000-4000-8000-${index.toString(16).padStart(12, '0')}`;
    const parts = [
      label('name', activity ?? id),
      stochastic ? writeStochastic(stochastic, activity === null) : '',
      xmlTag('toolspecific', { tool: 'ProM', version: '6.4', activity: activity ?? '$invisible$', localNodeID }),
      graphics[net.places.length + index],
    ];
    return xmlTag('transition', { id }, parts.join(''));
  });
  const arcs = net
    .arcs()
    .map(({ from: source, to: target, weight }) =>
      xmlTag('arc', { id: ids.freshId('arc'), source, target }, weight === 1 ? '' : label('inscription', weight)),
    );
  const final = Object.entries(net.tokens(net.final ?? [])).map(([idref, count]) =>
    xmlTag('place', { idref }, text(count)),
  );
  const content = [
    ...(net.name ? [label('name', net.name)] : []),
    ...(net.transitions.some(({ stochastic }) => stochastic) ? [TIME_UNIT_SECTION] : []),
    xmlTag('page', { id: ids.freshId('page') }, block([...places, ...transitions, ...arcs], '    ')),
    ...(net.final ? [xmlTag('finalmarkings', {}, xmlTag('marking', {}, final.join('')))] : []),
  ];
  const root = xmlTag('net', { id: ids.freshId('net'), type: CORE_MODEL }, block(content, '  '));
  return `${XML_DECLARATION}${xmlTag('pnml', {}, block([root], ''))}\n`;
}

/** Columns by distance from the initial marking, so that an editor does not pile the nodes up. */
function positions(net: PetriNet): { x: number; y: number }[] {
  const { nodes, successors } = netDigraph(net);
  const columns = new Map(net.places.filter(({ index }) => net.initial[index] > 0).map(({ index }) => [index, 1]));
  for (const [node, column] of columns) {
    for (const next of successors[node]) if (!columns.has(next)) columns.set(next, column + 1);
  }
  const heights: number[] = [];
  return nodes.map((_, node) => {
    const column = columns.get(node) ?? 1;
    heights[column] = (heights[column] ?? 0) + 1;
    return { x: column * SPACING, y: heights[column] * SPACING };
  });
}
