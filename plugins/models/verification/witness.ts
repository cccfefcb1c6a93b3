// Puts a firing sequence into words, and draws it on its net.
import {
  type Block,
  type Exploration,
  type Marking,
  netGraph,
  type PetriNet,
  type Transition,
  Verdict,
} from 'sluice-pm/sdk';

/** Leads from the runs of a reduced net to those of the net itself. */
export type Expand = (run: readonly Transition[]) => readonly Transition[];

export const nameOf = ({ id, label }: Transition): string => label ?? id;

export function quoted(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).map((name) => `"${name}"`);
  return shown.join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}

export function markingAfter(net: PetriNet, run: readonly Transition[]): Marking {
  return run.reduce((marking, transition) => net.fire(transition, marking), net.initial);
}

export function markingText(net: PetriNet, marking: Marking): string {
  const marked = net.places.filter(({ index }) => marking[index] > 0);
  return `[${marked.map(({ index, name }) => (marking[index] > 1 ? `${name}:${marking[index]}` : name)).join(', ')}]`;
}

/** The net with the steps of a run numbered, and the tokens where the run leaves them. */
export function runDrawing(net: PetriNet, run: readonly Transition[], tone: 'good' | 'bad'): Block {
  const marking = markingAfter(net, run);
  const steps = new Map<string, number[]>();
  for (const [at, { id }] of run.entries()) if (!steps.get(id)?.push(at + 1)) steps.set(id, [at + 1]);
  const graph = netGraph(net, {
    place: ({ index }) =>
      marking[index] === 0 ? { label: '' } : { tone, label: marking[index] > 1 ? String(marking[index]) : '●' },
    transition: ({ id }) =>
      steps.has(id) ? { tone: 'warning', details: [`step ${steps.get(id)?.join(', ')}`] } : undefined,
    arc: ({ from, to }) => (steps.has(from) || steps.has(to) ? { tone: 'warning', weight: 0.4 } : undefined),
  });
  return {
    kind: 'graph',
    title: 'The firing sequence',
    caption: 'Steps are numbered, and tokens lie where they are after the last.',
    graph,
  };
}

/** The net with some nodes marked as being at fault. */
export function faultDrawing(net: PetriNet, ids: readonly string[], word: string): Block {
  const faulty = new Set(ids);
  const mark = ({ id }: { id: string }) => (faulty.has(id) ? ({ tone: 'bad', details: [word] } as const) : undefined);
  return { kind: 'graph', graph: netGraph(net, { place: mark, transition: mark }) };
}

/** A violation that a run shows. `reason` is given the marking after the run, as text. */
export function violatedBy(net: PetriNet, run: readonly Transition[], reason: (marking: string) => string): Verdict {
  const verdict = Verdict.violated(reason(markingText(net, markingAfter(net, run))), run.map(nameOf));
  return verdict.showing(runDrawing(net, run, 'bad'));
}

/** The violation that an exploration's pump shows, if it has one. */
export function unboundedBy(net: PetriNet, search: Exploration, expand: Expand): Verdict | undefined {
  if (!search.pump) return undefined;
  const [lead, run] = [search.pump.from, search.pump.to].map((state) => expand(search.runTo(state)));
  const [before, after] = [markingAfter(net, lead), markingAfter(net, run)];
  const growing = net.places.filter(({ index }) => after[index] > before[index]).map(({ name }) => name);
  const round = run.slice(lead.length).map(nameOf);
  return violatedBy(
    net,
    run,
    () =>
      `The net is unbounded: ${quoted(round)} can repeat for ever, and each round adds tokens to ${quoted(growing)}.`,
  );
}
