import { InputError, UsageError } from '../../sdk/plugin/errors.js';
import { didYouMean } from '../../sdk/plugin/suggest.js';
import { evidentEncoding, headOf } from '../files/content.js';
import type { FileRef } from '../files/file-errors.js';
import { type Entry, firstOf, yieldingTo } from '../registry/registry.js';
import { listOf } from '../registry/schema-text.js';

const HEAD_BYTES = 1 << 16;
const WEB_PAGE = /^\s*(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype\s+html|html|head|body)[\s>]/i;
const OTHER_ARCHIVES = { bzip2: '425a68', xz: 'fd377a58', '7-Zip': '377abcaf', RAR: '52617221', Zstandard: '28b52ffd' };

/** The importer for a file, with the zip member if there is one. */
export interface ImportChoice {
  readonly entry: Entry;
  readonly file: FileRef;
  readonly warning?: string;
}

/** The importers or exporters that claim the longest extension of a name. */
export function byExtension(all: readonly Entry[], name: string): Entry[] {
  const bare = name.toLowerCase().replace(/(\.gz|\.zip)+$/, '');
  const claim = ({ extensions = [] }: Entry): number =>
    Math.max(0, ...extensions.filter((extension) => bare.endsWith(extension)).map(({ length }) => length));
  const entries = yieldingTo(all, (outside) => claim(outside) > 0);
  const longest = Math.max(1, ...entries.map(claim));
  return entries.filter((entry) => claim(entry) === longest);
}

export function byFormat(entries: readonly Entry[], format: string): Entry[] {
  const matches = (entry: Entry): boolean => entry.format === format.toLowerCase();
  const found = yieldingTo(entries, matches).filter(matches);
  if (found.length > 0) return found;
  const known = formatsOf(entries);
  throw new UsageError(`format must be ${listOf(known, 'or')}, not "${format}".${didYouMean(format, known)}`);
}

export function formatsOf(entries: readonly Entry[]): string[] {
  return [...new Set(entries.map(({ format = '' }) => format))].sort();
}

interface Preferences {
  /** With it, only the zip member is looked for. */
  readonly forced?: Entry;
  /** The one to take if nothing tells the format. */
  readonly plain?: Entry;
  /** Whether an importer takes the step's arguments. Among those that fit the file, one that does comes first. */
  readonly suits: (importer: Entry) => boolean;
}

/** Picks by extension and content. */
export async function pickImporter(
  importers: readonly Entry[],
  given: FileRef,
  { forced, plain, suits }: Preferences,
): Promise<ImportChoice> {
  const outer = await headOf({ ...given, entry: undefined }, HEAD_BYTES);
  const file = await withZipMember(forced ? [forced] : importers, given, outer);
  const bytes = file.entry ? await headOf(file, HEAD_BYTES) : outer;
  const place = { file: file.name };
  if (bytes.length === 0) throw new InputError(place, 'the file is empty.', 'Export or download it again.');
  if (forced) return { entry: forced, file };

  const head = asText(bytes);
  const name = file.entry ?? file.name;
  const offered = yieldingTo(
    importers,
    (outside) => recognises(outside, head) || byExtension([outside], name).length > 0,
  );
  const named = byExtension(offered, name);
  // One that is only a last resort, as for any JSON, comes after one that knows the very format.
  const rank = (importer: Entry): number => (suits(importer) ? 0 : 1e6) + (importer.order ?? 0);
  const recognised = offered.filter((importer) => recognises(importer, head)).sort((a, b) => rank(a) - rank(b));
  const agreed = recognised.find((importer) => named.includes(importer));
  if (agreed && suits(agreed)) return { entry: agreed, file };
  const asked = [...named.filter(({ content }) => !content), ...recognised].find(suits);
  if (agreed && asked) return { entry: asked, file };
  if (agreed) return { entry: agreed, file };
  if (recognised.length === 0) {
    refuseStrangers(file, head, bytes);
    // Its own error will say more than the host could.
    const [lastResort] = [...named].sort((a, b) => (b.order ?? 0) - (a.order ?? 0));
    if (lastResort) return { entry: named.find(({ content }) => !content) ?? lastResort, file };
    if (plain) return { entry: plain, file };
    const cure = `Add format= with one of ${listOf(formatsOf(importers), 'or')}.`;
    throw new InputError(place, 'neither its name nor its content tells its format.', cure);
  }
  const [entry] = recognised;
  if (named.length === 0) return { entry, file };
  const mismatch = `it is named as ${named[0].format} but holds ${entry.format}`;
  if (named.some(({ outputs }) => firstOf(outputs) === firstOf(entry.outputs))) {
    return { entry, file, warning: `${file.name}: ${mismatch}, and is read as that.` };
  }
  throw new InputError(
    place,
    `${mismatch}.`,
    `Rename it to end in ${entry.extensions?.[0]}, or add format=${entry.format}.`,
  );
}

function asText(bytes: Uint8Array): string {
  return new TextDecoder(evidentEncoding(bytes)).decode(bytes);
}

function recognises({ content }: Entry, head: string): boolean {
  return content !== undefined && new RegExp(content.source, content.flags).test(head);
}

function refuseStrangers({ name }: FileRef, head: string, bytes: Buffer): void {
  const refuse = (problem: string, cure: string): never => {
    throw new InputError({ file: name }, problem, cure);
  };
  if (WEB_PAGE.test(head)) {
    refuse(
      'this is a web page (HTML), not data.',
      'Open the page in a browser and use its download link for the file itself.',
    );
  }
  if (head.startsWith('version https://git-lfs')) refuse('this is a Git LFS pointer, not data.', 'Run "git lfs pull".');
  if (bytes.length < HEAD_BYTES && head.trim() === '') refuse('the file is empty.', 'Export or download it again.');
  const start = bytes.toString('hex', 0, 4);
  const archive = Object.entries(OTHER_ARCHIVES).find(
    ([, magic]) => start.startsWith(magic) && head.includes('\uFFFD'),
  );
  if (archive) refuse(`it is packed with ${archive[0]}; only gzip and zip are opened.`, 'Unpack it first.');
}

async function withZipMember(importers: readonly Entry[], file: FileRef, bytes: Buffer): Promise<FileRef> {
  if (!/^504b(0304|0506)/.test(bytes.toString('hex', 0, 4))) {
    if (file.entry) throw new InputError({ file: file.name }, 'it is not a zip.', 'Leave out entry=.');
    return file;
  }
  // Some formats, such as xlsx, are zips themselves.
  if (!file.entry && importers.some((importer) => recognises(importer, asText(bytes)))) return file;
  const members = await (await import('../files/zip.js')).zipMembers(file);
  const readable = members.filter((member) => byExtension(importers, member).length > 0);
  const data = readable.filter((member) => !/\.(txt|xml|json)$|(^|\/)readme[^/]*$/i.test(member));
  const candidates = file.entry
    ? members.filter((member) => member === file.entry)
    : [data, readable, members].find(({ length }) => length);
  if (candidates?.length === 1) return { ...file, entry: candidates[0] };
  if (members.length === 0) throw new InputError({ file: file.name }, 'the zip is empty.', 'Download it again.');
  const problem = file.entry ? `it holds no "${file.entry}".` : 'it holds several files.';
  const choices = (candidates?.length ? candidates : members).slice(0, 10);
  throw new InputError({ file: file.name }, problem, `Add entry= with one of: ${choices.join(', ')}`);
}
