// The two kinds of `read` that do not take one file: from an address, and from several files.
import { UsageError } from '../../sdk/plugin/errors.js';
import { parseJson } from '../files/json.js';
import { Refusal } from '../files/refusal.js';
import { firstOf } from '../registry/registry.js';
import { type Chosen, plainText } from './arguments.js';
import type { BoundStep, StepRequest } from './bind-step.js';
import type { NodeFactory } from './node-factory.js';

type Bind = (factory: NodeFactory, request: StepRequest) => Promise<BoundStep>;

export async function bindSpecialRead(
  factory: NodeFactory,
  request: StepRequest,
  bind: Bind,
): Promise<BoundStep | undefined> {
  const given = request.args.filter(
    ({ key, given }) => (key === undefined || key === 'file') && !('reference' in given),
  );
  const others = request.args.filter((argument) => !given.includes(argument));
  const names = given.flatMap((argument) => namesIn(plainText(argument.given)));
  const scheme = /^([a-z][a-z+]+):\/\//i.exec(names[0] ?? '')?.[1].toLowerCase();
  if (scheme) {
    const entry = [...factory.registry.all.values()].findLast(({ schemes }) => schemes?.includes(scheme));
    if (!entry) throw new Refusal(`No plugin reads from ${scheme}://.\nDownload the file, and name that.`);
    const args = request.args.map((argument) => (argument === given[0] ? { ...argument, key: undefined } : argument));
    return bind(factory, { ...request, id: entry.id, args });
  }
  // Several bare words are more often a name with spaces that lacks its quotes.
  if (names.length > 1 && given.length > 1 && !names.every((name) => /\.\w+$/.test(name))) return undefined;
  const files = (await Promise.all(names.map((name) => factory.matching(name)))).flat();
  if (files.length === 0 || (files.length === 1 && files[0] === plainText(given[0].given))) return undefined;
  return bindFiles(factory, { ...request, args: others }, files, bind);
}

function namesIn(text: string): string[] {
  const list = text.startsWith('[') ? parseJson(text) : undefined;
  return Array.isArray(list) ? list.map(String) : [text];
}

/** Reads each file, and joins them by halves, so that no event is copied more than a few times. */
async function bindFiles(
  factory: NodeFactory,
  request: StepRequest,
  files: readonly string[],
  bind: Bind,
): Promise<BoundStep> {
  const { registry } = factory;
  const joinKeys = Object.values(registry.guide.joins ?? {}).flatMap((id) =>
    Object.keys(registry.get(id).params.properties),
  );
  const isForJoin = ({ key }: Chosen): boolean => joinKeys.includes(key ?? '');
  const bindSome = async (some: readonly string[], implied: boolean): Promise<BoundStep> => {
    if (some.length === 1) {
      const args = [{ given: { text: some[0] } }, ...request.args.filter((argument) => !isForJoin(argument))];
      return bind(factory, { ...request, args, implied });
    }
    const middle = some.length >> 1;
    const parts = [await bindSome(some.slice(0, middle), true), await bindSome(some.slice(middle), true)];
    const [type, otherType] = parts.map(({ node }) => firstOf(node.entry.outputs));
    const id = type === otherType ? registry.guide.joins?.[type] : undefined;
    if (!id)
      throw new UsageError(`${some[0]} and ${some[middle]} cannot be read as one.\nGive each a step of its own.`);
    const slots = parts.map(({ node }, index) => factory.slotsOf(node, `part${index}`)[0]);
    const inputs = Object.keys(registry.get(id).inputs).map((key, index) => ({
      key,
      given: { reference: `part${index}` },
    }));
    const args = [...inputs, ...request.args.filter(isForJoin)];
    return bind(factory, { ...request, id: `sluice/${id}`, args, scope: { slots, steps: [] }, implied });
  };
  return bindSome(files, request.implied ?? false);
}
