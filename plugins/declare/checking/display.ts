import { type Action, type Block, formatValue, Table } from 'sluice-pm/sdk';
import { DIAGRAM_CAPTION, MOST_DRAWN, ruleDiagram } from '../rules/diagram.js';
import { type Rule, ruleText } from '../rules/rules.js';
import { sentenceOf } from '../rules/sentence.js';
import type { Compliance } from './compliance.js';

const RULES_SHOWN = 3;

function actionsOn(rule: Rule, cases: number): Action[] {
  const check = { step: 'declare-check', args: { rule: ruleText(rule) } };
  return [
    {
      label: 'Keep the cases that violate it',
      ...check,
      next: [{ step: 'filter-fitting', args: { keep: false } }],
      cases,
    },
    { label: 'List the events at fault', ...check, next: [{ step: 'declare-violations' }] },
  ];
}

/** The figures, and the rules with the most violated first. */
export function ruleBlocks({ summary: { cases, compliant }, model, counts }: Compliance): Block[] {
  const ranked = model.rules.map((rule, index) => ({ rule, ...counts[index] })).sort((a, b) => b.violated - a.violated);
  const rows = ranked.map(({ rule, ...count }) => ({
    verdict:
      count.violated > 0
        ? { text: 'violated', tone: 'bad', symbol: '✗' }
        : count.activated > 0
          ? { text: 'kept', tone: 'good', symbol: '✓' }
          : { text: 'never applies', tone: 'muted' },
    sentence: sentenceOf(rule),
    ...count,
  }));
  const drawn = ranked.slice(0, MOST_DRAWN);
  const look = (index: number) => {
    const { violated, rule } = drawn[index];
    return violated > 0
      ? { tone: 'bad' as const, note: `✗ ${formatValue(violated)}`, actions: actionsOn(rule, violated) }
      : {};
  };
  return [
    {
      kind: 'figures',
      figures: [
        { label: 'Compliant', value: cases > 0 ? compliant / cases : null, format: 'percent' },
        { label: 'Cases', value: cases },
        { label: 'Violating cases', value: cases - compliant },
        { label: 'Rules', value: rows.length },
        { label: 'Violated rules', value: rows.filter(({ violated }) => violated > 0).length },
      ],
      actions: [
        { label: 'Keep the violating cases', step: 'filter-fitting', args: { keep: false }, cases: cases - compliant },
        { label: 'Why do they violate?', step: 'explain', args: { target: 'deviating' } },
      ],
    },
    {
      kind: 'table',
      caption: 'The first two numbers count cases, and the last two count events.',
      table: new Table(rows, [
        { key: 'verdict', label: 'Verdict' },
        { key: 'sentence', label: 'Rule' },
        { key: 'activated', label: 'Applies to' },
        { key: 'violated', label: 'Broken by' },
        { key: 'activations', label: 'Activations' },
        { key: 'violations', label: 'Violations' },
      ]),
      rowActions: ranked.map(({ rule, violated }) => actionsOn(rule, violated)),
    },
    {
      kind: 'graph',
      graph: ruleDiagram(
        drawn.map(({ rule }) => rule),
        look,
      ),
      caption: `${drawn.length < ranked.length ? `The ${drawn.length} most violated rules. ` : ''}${DIAGRAM_CAPTION} ✗ counts the violating cases.`,
    },
  ];
}

/** The most frequent kinds of violating case, each by its first case. */
export function caseBlocks(compliance: Compliance, top: number): Block[] {
  const violating = compliance.traces().filter(({ diagnosis }) => !diagnosis.fits);
  if (violating.length === 0) return [{ kind: 'text', text: 'No case violates a rule.', tone: 'good' }];
  const rows = violating
    .slice(0, top)
    .map(({ variant: { activities, cases, caseIndices }, diagnosis: { violated } }) => {
      const atFault = new Set(compliance.faultsOf(caseIndices[0]).flatMap(({ positions }) => positions));
      const sentences = violated.slice(0, RULES_SHOWN).map((index) => sentenceOf(compliance.model.rules[index]));
      return {
        cases,
        example: compliance.log.caseAt(caseIndices[0]).id,
        events: activities.map((text, at) => (atFault.has(at) ? { text, tone: 'bad', symbol: '✗' } : text)),
        rules:
          sentences.join(' ') + (violated.length > RULES_SHOWN ? ` And ${violated.length - RULES_SHOWN} more.` : ''),
      };
    });
  const part =
    rows.length < violating.length
      ? ` These are the ${rows.length} most frequent of ${formatValue(violating.length)}.`
      : '';
  return [
    {
      kind: 'table',
      caption: `A row stands for the cases with the same activities and the same violated rules. ✗ marks an event at fault in the example.${part}`,
      table: new Table(rows, [
        { key: 'cases', label: 'Cases' },
        { key: 'example', label: 'Example' },
        { key: 'rules', label: 'Violated rules' },
        { key: 'events', label: 'Events', format: 'sequence' },
      ]),
      rowActions: rows.map(({ example: id }) => [
        { label: `Show the violations of ${id}`, step: 'declare-violations', args: { id } },
        { label: `Show case ${id}`, step: 'show-case', args: { id } },
      ]),
    },
  ];
}
