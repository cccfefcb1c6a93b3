import { openCasesRemark } from 'sluice-pm/experimental';
import { type Action, type Block, Display, formatValue, Table, View } from 'sluice-pm/sdk';
import { Attributes } from './attributes.js';
import { CaseTable, type Row } from './case-table.js';
import { DataQuality, flawText } from './data-quality.js';
import { FeatureTable } from './features.js';
import { filterText } from './value-cases.js';

const MOST_ROWS = 5000;

@View({ id: 'attributes-view', summary: "Shows a log's attributes.", inputs: { attributes: Attributes } })
export class AttributesView {
  run({ attributes }: { attributes: Attributes }) {
    const { rows, topCases } = attributes;
    const caseKeys = new Set(rows.flatMap(({ key, level }) => (level === 'case' ? key : [])));
    const rowActions = rows.map(({ key, level, top }, row) => {
      // Without a prefix, the filter takes the attribute of the case if there is one.
      const isAmbiguous = level === 'case' || caseKeys.has(key.replace(/^case:/, ''));
      const attribute = isAmbiguous ? `${level}:${key}` : key;
      return top.flatMap(({ value }, at): Action | [] => {
        const [text, cases] = [filterText(value), topCases?.[row][at]];
        const args = { attribute, values: [text] };
        return cases === 0 ? [] : { label: `Keep the cases with ${text}`, step: 'filter-cases', args, cases };
      });
    });
    const caption = 'For an attribute of events, the numbers count events. Up to five of its values are listed.';
    return { view: new Display('Attributes', [{ kind: 'table', caption, table: attributes.toTable(), rowActions }]) };
  }
}

function firstRows({ rows, columns }: Table<Row>, ...remarks: string[]): Block {
  const shown = rows.slice(0, MOST_ROWS);
  const cut = `The first ${formatValue(MOST_ROWS)} of ${formatValue(rows.length)} rows; write .csv for all.`;
  const caption = [...remarks, ...(shown.length < rows.length ? [cut] : [])].join(' ') || undefined;
  const rowActions = shown.map((row) => [{ label: 'Show this case', step: 'show-case', args: { id: row.case } }]);
  return { kind: 'table', caption, table: new Table(shown, columns), rowActions };
}

@View({ id: 'case-table-view', summary: 'Shows a row for each case.', inputs: { cases: CaseTable } })
export class CaseTableView {
  run({ cases }: { cases: CaseTable }) {
    const { hours, description } = cases.log.clock;
    const remarks = [hours ? `Durations count ${description}.` : [], openCasesRemark(cases.log) ?? []].flat();
    return { view: new Display('Cases', [firstRows(cases.toTable(), ...remarks)]) };
  }
}

@View({ id: 'features-view', summary: 'Shows a table of features.', inputs: { features: FeatureTable } })
export class FeaturesView {
  run({ features }: { features: FeatureTable }) {
    const remark = `The columns named target:… tell of what came later. Seconds count ${features.log.clock.description}.`;
    return { view: new Display('Features', [firstRows(features.toTable(), remark)]) };
  }
}

@View({ id: 'data-quality-view', summary: "Shows the flaws of a log's data.", inputs: { quality: DataQuality } })
export class DataQualityView {
  run({ quality }: { quality: DataQuality }) {
    const flaws = quality.rows.filter(({ count }) => count > 0);
    const cures: Partial<Record<string, Action>> = {
      unfinished: { label: 'Mark them as open', step: 'mark-open' },
      unpairedStart: { label: 'Join each start to its end', step: 'pair-lifecycle' },
      outOfOrder: { label: 'Sort the events by time', step: 'sort-events' },
    };
    const rows = flaws.map((flaw) => ({ ...flaw, finding: flawText(flaw) }));
    const table = new Table(rows, [
      { key: 'finding', label: 'Finding' },
      { key: 'share', label: 'Share', format: 'percent' },
      { key: 'advice', label: 'What it means' },
      { key: 'examples', label: 'First cases' },
    ]);
    const rowActions = flaws.map(({ check, examples: [id] }) => [
      ...(cures[check] ? [{ ...cures[check], cases: quality.caseCount }] : []),
      { label: `Show case ${id}`, step: 'show-case', args: { id } },
    ]);
    const caption = `${quality.length - flaws.length} of ${quality.length} checks found nothing.`;
    const block: Block =
      flaws.length > 0 ? { kind: 'table', caption, table, rowActions } : { kind: 'text', text: caption, tone: 'good' };
    return { view: new Display('Quality of the data', [block]) };
  }
}
