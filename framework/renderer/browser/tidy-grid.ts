import { find } from './dom.js';
import { type Area, clearPlaces } from './label-places.js';

const MARGIN = 6;
/** Among more edges, few labels would find a clear place, and the search would slow the sliders. */
const MAX_EDGES_TO_CLEAR = 120;

/** Only the browser knows how wide a text is. This keeps names in their boxes and labels off lines, and gives the room that all takes. */
export function tidyGrid(graph: SVGGElement, canvas: Area): Area {
  const all = <Part extends Element>(selector: string): Part[] => [...graph.querySelectorAll<Part>(selector)];
  // All is measured before anything moves, since each change would cost a new layout.
  const names = all<SVGTextElement>('.node path ~ text').map((text) => ({
    text,
    width: text.getBBox().width,
    room: find<SVGPathElement>(text.parentNode as Element, 'path').getBBox().width - MARGIN,
  }));
  const groups = all<SVGGElement>('.edge');
  const edges = (groups.length > MAX_EDGES_TO_CLEAR ? [] : groups).map((group) => {
    const [line, text] = [find<SVGPathElement>(group, 'path'), group.querySelector('text')];
    const pairs = line.getAttribute('d')?.match(/[-\d.]+,[-\d.]+/g) ?? [];
    const curve = pairs.map((pair) => pair.split(',').map(Number) as [number, number]);
    return { curve, width: Number(line.getAttribute('stroke-width')), text, label: text ? lettersOf(text) : undefined };
  });
  const solids = all<SVGGraphicsElement>('.node :is(path, ellipse), .edge polygon').map((part) => part.getBBox());
  // Height is scarce, so no label may add to it.
  const drawn = graph.getBBox();
  for (const [index, place] of clearPlaces(edges, solids, { ...canvas, y: drawn.y, height: drawn.height }).entries()) {
    const { text, label } = edges[index];
    if (place && label) text?.setAttribute('transform', `translate(${place.x - label.x} ${place.y - label.y})`);
    if (!place || place.inline) text?.classList.add(place ? 'inline' : 'crowded');
  }
  for (const { text, room } of names.filter(({ width, room }) => width > room)) {
    text.setAttribute('textLength', String(room));
    text.setAttribute('lengthAdjust', 'spacingAndGlyphs');
  }
  const { x, y, width, height } = graph.getBBox();
  return { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
}

/** A line of text has blank room above and below its letters, which a label need not keep clear. */
function lettersOf(text: SVGTextElement): Area {
  const { x, y, width, height } = text.getBBox();
  return { x, y: y + height / 8, width, height: height * 0.75 };
}
