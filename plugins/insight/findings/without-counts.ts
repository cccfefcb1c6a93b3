import type { Action, Block } from 'sluice-pm/sdk';

const uncounted = (actions: readonly Action[]): Action[] => actions.map(({ cases: _, ...action }) => action);

/** A filter acts on the whole log, so what was counted in a sample is not what it keeps. */
export function withoutCounts(block: Block): Block {
  const actions = block.actions && uncounted(block.actions);
  if (block.kind === 'table') return { ...block, actions, rowActions: block.rowActions?.map(uncounted) };
  if (block.kind !== 'tabs') return { ...block, actions };
  return { ...block, actions, tabs: block.tabs.map((tab) => ({ ...tab, blocks: tab.blocks.map(withoutCounts) })) };
}
