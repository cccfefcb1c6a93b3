// PTML, ProM's format for process trees: a list of nodes, then an edge for each child, in the order of the children.
import { counted } from 'sluice-pm/experimental';
import { XML_DECLARATION, type XmlElement, xmlTag } from 'sluice-pm/plugins/xml';
import { type Operator, ProcessTree } from 'sluice-pm/sdk';

const MOST_NODES = 1_000_000;
const TAGS: Readonly<Record<Operator, string>> = {
  sequence: 'sequence',
  choice: 'xor',
  parallel: 'and',
  loop: 'xorLoop',
  or: 'or',
};
/** A deferred choice has the traces of an exclusive one. */
const OPERATORS = new Map<string, Operator>([
  ...Object.entries(TAGS).map(([operator, tag]) => [tag.toLowerCase(), operator as Operator] as const),
  ['def', 'choice'],
  ['defloop', 'loop'],
]);

/** The tree of a PTML document. */
export function readPtml(root: XmlElement, warn: (message: string) => void = () => {}): ProcessTree {
  const [holder, second] = root.name === 'processTree' ? [root] : root.all('processTree');
  if (!holder) throw root.error(`<${root.name}> holds no <processTree>.`, 'Export the model as PTML.');
  if (second) throw second.error('it holds more than one tree.', 'Save each in a file of its own.');
  const nodes = new Map<string, XmlElement>();
  for (const node of holder.children) {
    const { id } = node.attributes;
    if (id === undefined || /^parentsNode$/i.test(node.name)) continue;
    if (nodes.has(id)) throw node.error(`two nodes have the id "${id}".`, 'Give each an id of its own.');
    nodes.set(id, node);
  }
  const named = (element: XmlElement, attribute: string): XmlElement => {
    const node = nodes.get(element.required(attribute));
    if (node) return node;
    throw element.error(
      `${attribute} names "${element.required(attribute)}", which is no node.`,
      'Export the file again.',
    );
  };
  const children = new Map([...nodes.values()].map((node): [XmlElement, XmlElement[]] => [node, []]));
  for (const edge of holder.all('parentsNode')) children.get(named(edge, 'sourceId'))?.push(named(edge, 'targetId'));
  const order = bottomUp(named(holder, 'root'), children);
  const used = new Set(order);
  const unused = [...nodes.values()].filter(
    (node) => !used.has(node) && (/task$/i.test(node.name) || OPERATORS.has(node.name.toLowerCase())),
  );
  if (unused.length > 0)
    warn(
      `${root.file}, line ${unused[0].line}: ${unused.length} of its nodes are not under the root, and are left out.`,
    );
  if (holder.children.some(({ name }) => /^expression/i.test(name)))
    warn(`${root.file}: its guards are ignored, so the tree may allow more than they do.`);
  const trees: ProcessTree[] = [];
  for (const node of order) trees.push(treeOf(node, trees.splice(trees.length - (children.get(node)?.length ?? 0))));
  return trees[0];
}

/** A node with two parents stands twice. */
function bottomUp(root: XmlElement, children: ReadonlyMap<XmlElement, readonly XmlElement[]>): XmlElement[] {
  const order: XmlElement[] = [];
  const path = [{ node: root, done: 0 }];
  while (path.length > 0) {
    const top = path[path.length - 1];
    const node = children.get(top.node)?.[top.done++];
    if (node) path.push({ node, done: 0 });
    else order.push((path.pop() ?? top).node);
    if (path.length > children.size)
      throw top.node.error('its edges form a cycle, so it is no tree.', 'Export the file again.');
    if (order.length > MOST_NODES) throw root.error('the tree has more than a million nodes, which is the limit.');
  }
  return order;
}

function treeOf(node: XmlElement, children: ProcessTree[]): ProcessTree {
  const kind = node.name.toLowerCase();
  const operator = OPERATORS.get(kind);
  if (kind === 'manualtask' || kind === 'automatictask') {
    if (children.length > 0) throw node.error('a task has children.', 'Put an operator in its place.');
    return ProcessTree.leaf(kind === 'manualtask' ? node.required('name') : null);
  }
  if (!operator)
    throw node.error(`<${node.name}> is not supported.`, 'Model it with sequence, xor, and, or and xorLoop.');
  if (operator !== 'loop') return children.length === 0 ? ProcessTree.tau : ProcessTree.of(operator, children);
  if (children.length < 2 || children.length > 3) {
    throw node.error(
      `a loop has ${counted(children.length, 'child', 'children')}.`,
      'Give it a body, a way back and an exit.',
    );
  }
  const [loop, exit] = [ProcessTree.of('loop', children.slice(0, 2)), children.at(2)];
  return !exit || exit.isTau ? loop : ProcessTree.of('sequence', [loop, exit]);
}

/** A tree as a PTML document. A loop gets one way back and a silent exit, as ProM expects. */
export function toPtml(tree: ProcessTree): string {
  const [nodes, edges]: string[][] = [[], []];
  let count = 0;
  // ProM reads every id as a UUID.
  const newId = () => `00000000-0000-4000-8000-${(++count).toString(16).padStart(12, '0')}`;
  const add = (tag: string, name: string, children: readonly string[] = []): string => {
    const id = newId();
    nodes.push(xmlTag(tag, { id, name }));
    for (const targetId of children) edges.push(xmlTag('parentsNode', { id: newId(), sourceId: id, targetId }));
    return id;
  };
  const root = tree.reduce<string>(({ operator, label }, children) => {
    if (operator === null) return label === null ? add('automaticTask', 'tau') : add('manualTask', label);
    if (operator !== 'loop') return add(TAGS[operator], '', children);
    const back = children.length > 2 ? add('xor', '', children.slice(1)) : children[1];
    return add('xorLoop', '', [children[0], back, add('automaticTask', 'tau')]);
  });
  const content = `${[...nodes, ...edges].map((line) => `\n    ${line}`).join('')}\n  `;
  return `${XML_DECLARATION}<ptml>\n  ${xmlTag('processTree', { id: newId(), name: 'tree', root }, content)}\n</ptml>\n`;
}
