import { filtersOf, isDrillDown } from '../document/document.js';
import { spaced } from '../document/sentence.js';
import type { PageState, Ref, StepState } from '../session/protocol.js';

/** What people call an object: its file, or else what it is, with a number if there are several. */
export function nameOf({ steps }: PageState, { step, port }: Ref): string {
  const maker = steps.find(({ name }) => name === step);
  if (!maker) return step;
  const nounOf = ({ use, args, outputs }: StepState): string | undefined =>
    use === 'read' ? String(args.file) : outputs[port] && spaced(port);
  const namesakes = steps.filter((each) => !each.isFilter && nounOf(each) === nounOf(maker));
  const name =
    maker.use === 'read' && Object.keys(maker.outputs).length > 1 ? `${nounOf(maker)}: ${port}` : `${nounOf(maker)}`;
  return namesakes.length > 1 ? `${name} ${namesakes.indexOf(maker) + 1}` : name;
}

/** As a step takes it: with its filters, and its size after them. */
export function inputName(state: PageState, object: Ref): string {
  const filters = filtersOf(state.steps, object.step).filter(
    ({ isOff, inputs }) => !isOff && Object.values(inputs)[0].port === object.port,
  );
  const last = filters.at(-1);
  const sizes = [
    state.steps.find(({ name }) => name === object.step)?.extents[object.port],
    ...filters.map(({ extents, status }) => (status === 'done' ? Object.values(extents)[0] : '')),
  ];
  // A filter that leaves the size as it is has no text.
  const size = sizes.findLast((text) => text !== undefined)?.replace(/^all | of [\d,]+/, '');
  const notes = [isDrillDown(state.steps, object) && 'a drill-down', last && 'filtered', size].filter(Boolean);
  return `${nameOf(state, object)}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}
