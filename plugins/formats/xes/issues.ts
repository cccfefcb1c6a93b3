import { type Context, describePlace, SluiceError } from 'sluice-pm/sdk';

/** `conforming`: it breaks the standard. `strict`: the standard tolerates it, but does not define it. */
export type IssueClass = 'conforming' | 'strict';
export type Mode = 'lenient' | IssueClass;

export const RULES = {
  version: 'conforming',
  element: 'conforming',
  order: 'conforming',
  declaration: 'conforming',
  key: 'conforming',
  value: 'conforming',
  'unique-key': 'conforming',
  global: 'conforming',
  'extension-type': 'conforming',
  'xml-attribute': 'strict',
  namespace: 'strict',
  text: 'strict',
  container: 'strict',
  'list-values': 'strict',
  'nesting-feature': 'strict',
  zone: 'strict',
  classifier: 'strict',
  'undeclared-extension': 'strict',
} as const satisfies Record<string, IssueClass>;

export type Rule = keyof typeof RULES;

export interface Issue {
  readonly line: number;
  readonly class: IssueClass;
  readonly rule: Rule;
  readonly message: string;
}

/** Breaking these loses or changes a value. Breaking the others changes no result, unless `add` is told that it does. */
const MATTERING: readonly Rule[] = ['element', 'value', 'unique-key', 'extension-type', 'zone'];

const SHOWN = 10;
const KEPT = 1000;

/** Counts all of a file's issues, and keeps the first of each class. */
export class Issues {
  private readonly kept = { conforming: [] as Issue[], strict: [] as Issue[] };
  private readonly counts = { conforming: 0, strict: 0 };
  private readonly mattering = { first: [] as Issue[], count: 0 };
  private firstHarmless?: Issue;
  private readonly said = new Set<string>();

  add(rule: Rule, line: number, message: string, matters = MATTERING.includes(rule)): void {
    const kind = RULES[rule];
    const issue = { line, class: kind, rule, message };
    if (this.counts[kind]++ < KEPT) this.kept[kind].push(issue);
    if (matters && this.mattering.count++ < KEPT) this.mattering.first.push(issue);
    if (!matters && line < (this.firstHarmless?.line ?? Number.POSITIVE_INFINITY)) this.firstHarmless = issue;
  }

  /** For a habit of the file's writer, which would otherwise be reported on every line. */
  addOnce(rule: Rule, line: number, message: string, matters?: boolean): void {
    if (this.said.has(message)) return;
    if (this.said.size < KEPT) this.said.add(message);
    this.add(rule, line, message, matters);
  }

  of(...classes: IssueClass[]): { first: Issue[]; count: number } {
    return {
      first: classes.flatMap((kind) => this.kept[kind]).sort((a, b) => a.line - b.line),
      count: classes.reduce((sum, kind) => sum + this.counts[kind], 0),
    };
  }

  /** Throws for the issues that the mode refuses, and warns of the others. Those that change no result share one note. */
  enforce(mode: Mode, file: string, context: Pick<Context, 'warn' | 'note'>): void {
    const errors = this.lines(file, this.of(...refusedBy(mode)));
    if (errors.length > 0) {
      const verdict = `${file} is not ${mode === 'strict' ? 'strictly ' : ''}conforming XES:`;
      throw new SluiceError([verdict, ...errors, 'Add mode=lenient to read it all the same.'].join('\n'));
    }
    this.mattering.first.sort((a, b) => a.line - b.line);
    for (const line of this.lines(file, this.mattering)) context.warn(line);
    if (!this.firstHarmless) return;
    const { line, message } = this.firstHarmless;
    const others = this.counts.conforming + this.counts.strict - this.mattering.count - 1;
    const harmless = others === 0 ? 'This changes no result' : `This and ${others} more like it change no result`;
    context.note(`${describePlace({ file, line })}: ${message} ${harmless}; xes-conformance lists all issues.`);
  }

  private lines(file: string, { first, count }: { first: Issue[]; count: number }): string[] {
    const lines = first.slice(0, SHOWN).map(({ line, message }) => `${describePlace({ file, line })}: ${message}`);
    const more = count - SHOWN;
    return more > 0 ? [...lines, `${file}: ${more} more ${more === 1 ? 'issue' : 'issues'}.`] : lines;
  }
}

export function refusedBy(mode: Mode): IssueClass[] {
  return mode === 'lenient' ? [] : mode === 'strict' ? ['conforming', 'strict'] : ['conforming'];
}

/** Text from a file, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
