export function find<T extends Element = HTMLElement>(root: ParentNode, selector: string): T {
  return root.querySelector(selector) as T;
}

/** The JSON that an element carries. */
export function dataOf<T>(root: Element): T {
  return JSON.parse(find(root, ':scope > script').textContent ?? '');
}

/** The tooltip of a node or an edge. */
export const nameOf = (part: Element): string | undefined => part.querySelector('title')?.textContent ?? undefined;
