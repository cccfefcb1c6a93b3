import { Anything } from '../../sdk/plugin/object-type.js';
import { Results } from '../../sdk/plugin/results.js';
import { type Entry, type Registry, shortId } from '../registry/registry.js';

/** Steps that lead from one type to another. A required parameter stands as `name=…`. */
export interface FoundChain {
  readonly chain: string;
}

interface Way {
  readonly steps: readonly Entry[];
  /** The types at hand, and those that the last step gave. */
  readonly types: readonly string[];
  readonly newest: readonly string[];
}

const MAX_STEPS = 5;
const MAX_WAYS = 2000;
const UNPLANNED = ['importer', 'exporter', 'view', 'converter'];

/** Searches breadth first. It gives the shortest chains and those with one step more, the most useful first. */
export function findChains(registry: Registry, start: string, goal: string): FoundChain[] {
  const [from, to] = [typeNamed(registry, start), typeNamed(registry, goal)];
  const route = (type: string, target: string): Entry[] | undefined => registry.route(registry.lineage(type), target);
  const plugins = registry.steps().filter(({ helper, kind }) => !UNPLANNED.includes(kind) && !helper);
  const found: Entry[][] = [];
  const direct = route(from, to);
  if (direct?.length) found.push(direct);

  let ways: Way[] = [{ steps: [], types: [from], newest: [from] }];
  for (let length = 1, last = direct ? 1 : MAX_STEPS; length <= last; length++) {
    const longer: Way[] = [];
    for (const way of ways) {
      for (const plugin of plugins.filter((each) => canFollow(each, way, route))) {
        const [steps, newest] = [[...way.steps, plugin], Object.values(plugin.outputs)];
        const [ending] = newest.flatMap((type) => [route(type, to)].filter((each) => each !== undefined));
        if (ending) found.push([...steps, ...ending]);
        else if (newest.some((type) => !way.types.some((known) => route(known, type)))) {
          longer.push({ steps, types: [...way.types, ...newest], newest });
        }
      }
    }
    if (found.length > 0) last = Math.min(last, length + 1);
    ways = longer.slice(0, MAX_WAYS);
  }
  const efforts = new Map(found.map((steps) => [steps, effortOf(registry, steps)]));
  found.sort((a, b) => (efforts.get(a) as number) - (efforts.get(b) as number));
  return found.map((steps) => ({ chain: steps.map(stepText).join(' | ') }));
}

/** Each step that must be typed costs 1, and a parameter to fill in 1 more. A recommended step costs about half. */
function effortOf({ guide: { recommended } }: Registry, steps: readonly Entry[]): number {
  const efforts = steps.map(({ id, kind, params }) => {
    if (kind === 'converter') return 0;
    const rank = recommended.indexOf(id);
    return params.required.length + (rank >= 0 ? 0.5 + rank / 100 : kind === 'miner' ? 0.9 : 1);
  });
  return efforts.reduce((sum, effort) => sum + effort, 0);
}

/** The type that a word means: its id in any case, an everyday word, or the name that its ports usually have. */
function typeNamed(registry: Registry, word: string): string {
  const plain = (text: string): string =>
    shortId(text)
      .toLowerCase()
      .replace(/[\s_-]/g, '');
  const types = [...registry.types.keys()].flatMap((type) => registry.lineage(type));
  const onPorts = registry
    .steps()
    .flatMap(({ inputs, outputs }) => [...Object.entries(inputs), ...Object.entries(outputs)])
    .flatMap(([port, type]) => (plain(port) === plain(word) ? [type] : []));
  const uses = (type: string): number => onPorts.filter((each) => each === type).length;
  const type =
    types.find((id) => id === word) ??
    types.find((id) => plain(id) === plain(word)) ??
    new Map(Object.entries(registry.guide.words)).get(plain(word)) ??
    onPorts.toSorted((a, b) => uses(b) - uses(a))[0] ??
    word;
  registry.checkType(type);
  return type;
}

/** Whether a plugin takes something that the last step gave, and finds a different object for each input. */
function canFollow(
  { inputs, optional = [] }: Entry,
  { types, newest }: Way,
  route: (type: string, target: string) => unknown,
): boolean {
  const required = Object.keys(inputs).filter((port) => !optional.includes(port));
  const needs = required.map((port) => inputs[port]).filter((type) => type !== Results.typeId);
  const canBind = ([need, ...rest]: readonly string[], free: readonly string[]): boolean =>
    !need || free.some((type, index) => route(type, need) && canBind(rest, free.toSpliced(index, 1)));
  const specific = Object.values(inputs).filter((type) => type !== Anything.typeId);
  return newest.some((type) => specific.some((need) => route(type, need))) && canBind(needs, types);
}

function stepText({ id, params }: Entry): string {
  return [id, ...params.required.map((name) => `${name}=…`)].join(' ');
}
