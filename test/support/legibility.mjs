/** Runs in a page, on a drawing's `.canvas`. It asks the browser where ink lies, and knows nothing of the layout. */
export function measureDrawing(canvas) {
  const frame = canvas.getBoundingClientRect();
  const all = (selector) => [...canvas.querySelectorAll(selector)];
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const texts = all('text:not(.crowded)').map((text) => {
    const { left, right, top, bottom, height } = text.getBoundingClientRect();
    // A line of text has some blank room above and below its letters.
    const box = { left, right, top: top + height / 6, bottom: bottom - height / 6 };
    return { text, box, pixels: Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a };
  });
  const ink = all('.edge path:not(.hit)').flatMap((path) => {
    const matrix = path.getScreenCTM();
    const half = (matrix.a * Number.parseFloat(getComputedStyle(path).strokeWidth)) / 2;
    return Array.from({ length: path.getTotalLength() / 2 }, (_, at) => {
      const { x, y } = path.getPointAtLength(2 * at).matrixTransform(matrix);
      return { edge: path.parentNode, left: x - half, right: x + half, top: y - half, bottom: y + half };
    });
  });
  ink.push(...all('.edge polygon').map((head) => head.getBoundingClientRect()));
  const named = (test) => texts.filter(test).map(({ text }) => text.textContent);
  const isInside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const outlineOf = (text) => text.closest('.node')?.querySelector('path')?.getBoundingClientRect();
  const buttons = [...canvas.parentNode.querySelectorAll('button')].map((button) => button.getBoundingClientRect());
  return {
    size: [Math.round(frame.width), Math.round(frame.height)],
    pixels: Math.min(...texts.map(({ pixels }) => pixels)),
    nodes: all('.node').length,
    edges: all('.edge').length,
    labels: all('.edge text:not(.crowded)').length,
    crowded: all('.crowded').length,
    faults: {
      cutOff: all('.node, .edge').filter((part) => !isInside(part.getBoundingClientRect(), frame)).length,
      // An inline label stands in a gap that its halo makes in its own line.
      struck: named(({ text, box }) =>
        ink.some((dot) => overlap(dot, box) && !(dot.edge === text.parentNode && text.matches('.inline'))),
      ),
      overlapping: named(({ box }) => texts.some((other) => other.box !== box && overlap(other.box, box))),
      overflowing: named(({ text, box }) => outlineOf(text) && !isInside(box, outlineOf(text))),
      covered: named(({ box }) => buttons.some((button) => overlap(button, box))),
      withoutDetails: all('.node, .edge').filter((part) => !part.querySelector('title')).length,
    },
  };
}
