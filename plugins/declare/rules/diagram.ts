import { Graph, type GraphEdge, type GraphNode } from 'sluice-pm/sdk';
import { hasConditions, type Rule } from './rules.js';
import { sentenceOf } from './sentence.js';
import { isUnary } from './templates.js';

/** A drawing of more rules is hard to read. */
export const MOST_DRAWN = 40;

export const DIAGRAM_CAPTION =
  'A box is an activity, with how often it happens. An arrow is a rule on two of them; a dashed one forbids. ' +
  'A * marks a rule with conditions. Point at an arrow for its sentence.';

/** Activities as boxes and rules as arrows. `look` adds to what is drawn for the rule at an index. */
export function ruleDiagram(
  rules: readonly Rule[],
  look: (index: number) => Pick<GraphEdge, 'tone' | 'actions'> & { note?: string } = () => ({}),
): Graph {
  const boxes = new Map(
    rules.flatMap(({ activities }) => activities).map((name): [string, GraphNode] => [name, { id: name, label: name }]),
  );
  const edges: GraphEdge[] = [];
  for (const [index, rule] of rules.entries()) {
    const { note, ...more } = look(index);
    const [from, to] = rule.activities;
    const label = `${shortName(rule)}${hasConditions(rule) ? '*' : ''}${note ? ` (${note})` : ''}`;
    const box = boxes.get(from) as GraphNode;
    if (isUnary(rule.template)) {
      const tone = box.tone === 'bad' ? box.tone : more.tone;
      boxes.set(from, {
        ...box,
        details: [...(box.details ?? []), label],
        tone,
        actions: [...(box.actions ?? []), ...(more.actions ?? [])],
      });
    } else edges.push({ from, to, label, dashed: rule.template.startsWith('Not'), tooltip: sentenceOf(rule), ...more });
  }
  return new Graph([...boxes.values()], edges, { layout: 'down' });
}

function shortName({ template, count = 1 }: Rule): string {
  const own: Partial<Record<Rule['template'], string>> = {
    Existence: `at least ${count}×`,
    Exactly: `exactly ${count}×`,
    Absence: count === 1 ? 'never' : `at most ${count - 1}×`,
    Init: 'first',
    End: 'last',
  };
  return own[template] ?? template.toLowerCase();
}
