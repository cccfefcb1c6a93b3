import { closeSync, existsSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Outputs } from '../../../sdk/plugin/catalogue.js';
import { SluiceError } from '../../../sdk/plugin/errors.js';
import { hasType, lineageOf, typeOf } from '../../../sdk/plugin/object-type.js';
import { Table } from '../../../sdk/plugin/table.js';
import { Verdict } from '../../../sdk/plugin/verdict.js';
import { isRecord, parseJson } from '../../files/json.js';
import type { Program } from '../../registry/declaration.js';
import { Child } from '../../registry/processes/child.js';
import { PLACEHOLDER } from '../../registry/processes/program-file.js';
import { plainText } from '../../workflow/arguments.js';
import { withArticle } from '../../workflow/bind-inputs.js';
import { quote } from '../../workflow/words.js';
import type { ProcessCall } from './process-executor.js';
import { enforceLimits } from './process-limits.js';

const SHOWN_LINES = 12;

/** Writes the inputs with the exporters, starts the program without a shell, and reads its outputs with the importers. */
export async function runProgram(work: ProcessCall): Promise<Outputs> {
  const { entry, call, callbacks, registry, awaiting } = work;
  const { command, formats } = entry.program as Program;
  mkdirSync(call.scratch, { recursive: true, mode: 0o700 });
  const extensionOf = (format: string): string =>
    registry.entries().find((each) => each.format === format)?.extensions?.[0] ?? `.${format}`;
  const paths = Object.fromEntries(
    Object.entries(formats).map(([port, format]) => [port, join(call.scratch, port + extensionOf(format))]),
  );
  for (const [port, object] of Object.entries(call.inputs))
    await awaiting(callbacks.chain(`write ${quote(paths[port])} format=${quote(formats[port])}`, { object }));

  const values = { ...call.params, ...paths };
  const words = command.flatMap((word) => {
    // A list that is a word by itself gives a word for each item.
    const whole = values[/^\$\{([^{}]*)\}$/.exec(word)?.[1] ?? ''];
    return Array.isArray(whole)
      ? whole.map(String)
      : word.replace(PLACEHOLDER, (_, name) => plainText({ value: values[name] }));
  });
  const streamOf = (ports: object): string | undefined =>
    paths[Object.keys(ports).find((port) => !command.some((word) => word.includes(`\${${port}}`))) ?? ''];
  const errors = await start(work, words, streamOf(entry.inputs), streamOf(entry.outputs));

  const outputs: Outputs = {};
  for (const [port, type] of Object.entries(entry.outputs)) {
    if (!existsSync(paths[port])) throw new SluiceError(`${command[0]} did not write "${port}".${errors}`);
    outputs[port] = await awaiting(readOutput(work, paths[port], formats[port], type));
  }
  return outputs;
}

/** Gives the end of its standard error, to add to a message. */
async function start(
  { entry, limits, stop, callbacks }: ProcessCall,
  [program, ...args]: string[],
  input?: string,
  output?: string,
): Promise<string> {
  stop.signal.throwIfAborted();
  const cwd = dirname(fileURLToPath(new URL(entry.module, entry.origin.base)));
  const [stdin, stdout] = [
    input ? openSync(input, 'r') : ('ignore' as const),
    output ? openSync(output, 'w') : ('ignore' as const),
  ];
  const started = performance.now();
  const child = new Child(program, args, { cwd, stdio: [stdin, stdout, 'pipe'] });
  for (const descriptor of [stdin, stdout]) if (descriptor !== 'ignore') closeSync(descriptor);
  const release = enforceLimits(child, limits, stop);
  stop.signal.addEventListener('abort', () => child.kill());
  const ending = await child.ended.finally(release).catch(({ code }: NodeJS.ErrnoException) => {
    const cure =
      code === 'ENOENT'
        ? `Install it, or correct the command in ${entry.origin.name}.`
        : 'Check that it may be executed.';
    throw new SluiceError(`The program "${program}" cannot be started.\n${cure}`);
  });
  callbacks.timed((performance.now() - started) / 1000);
  const errors = child.errors.trim() && `\n${child.errors.trim().split('\n').slice(-SHOWN_LINES).join('\n')}`;
  if (ending) throw new SluiceError(`${program} ended ${ending}.${errors}`);
  return errors;
}

async function readOutput(
  { callbacks, registry }: ProcessCall,
  path: string,
  format: string,
  type: string,
): Promise<object> {
  if (format === 'json' && (type === Table.typeId || type === Verdict.typeId))
    return fromJson(parseJson(readFileSync(path, 'utf8')), type);
  let [object] = Object.values(await callbacks.chain(`read ${quote(path)} format=${quote(format)}`, {}));
  for (const { id } of registry.route(lineageOf(typeOf(object) ?? {}), type) ?? [])
    [object] = Object.values(await callbacks.chain(id, { object }));
  if (hasType(object, type)) return object;
  throw new SluiceError(
    `The format ${format} does not give ${withArticle(type)}. A Table or a Verdict can be given as json.`,
  );
}

function fromJson(json: unknown, type: string): object {
  if (type === Table.typeId) {
    if (Array.isArray(json) && json.every(isRecord)) return new Table(json);
    throw new SluiceError('Its table must be a JSON array of records.');
  }
  const { status, reason, witness } = Object(json) as Verdict;
  if (status === 'holds') return Verdict.holds(reason ?? undefined);
  if (status === 'violated') return Verdict.violated(reason ?? '', witness);
  if (status === 'unknown') return Verdict.unknown(reason ?? '');
  throw new SluiceError('Its verdict must be JSON with the "status" holds, violated or unknown.');
}
