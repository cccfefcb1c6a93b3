// Tables as SAP, psql and other database shells print them: with rules of dashes, page titles and a count at the end.

const RULE = /^[-=+|: ]*$/;
const FOOTER = /^\(?\d+ (rows?|records?)\b[^|,;]*$/i;
const SPACED_RULE = /^ *-{2,}( +-+)+ *$/m;

/** Tells the lines that only decorate a printed list from its rows. */
export class Decoration {
  private ruled = false;
  private readonly titles = { count: 0, line: 0 };

  constructor(private readonly separator: string) {}

  /** Whether this line is no row. */
  covers(cells: readonly string[], line: number): boolean {
    if (cells[0] !== '' && cells.length > 1 && !'-=+|:'.includes(cells[0][0])) return false;
    if (cells.every((cell) => RULE.test(cell)) && cells.some((cell) => /[-=]{3}/.test(cell))) {
      this.ruled = true;
      return true;
    }
    // Between bars, a line without any is the title of a page.
    const isTitle =
      this.ruled && cells.length === 1 && cells[0] !== '' && (this.separator === '|' || FOOTER.test(cells[0]));
    if (isTitle && this.titles.count++ === 0) this.titles.line = line;
    return isTitle;
  }

  notes(): string[] {
    const { count, line } = this.titles;
    if (!this.ruled) return [];
    return [
      `it is a printed list, read without its rules${count > 0 ? ` and titles (${count}, from line ${line})` : ''}`,
    ];
  }
}

/** Splits lines whose columns are only lined up with spaces, at the places where the dashes of their rule start. */
export class AlignedParser {
  private rest = '';
  private line = 0;

  private constructor(
    private readonly starts: readonly number[],
    private readonly onRow: (cells: string[], line: number, breaks: number) => void,
  ) {}

  /** A parser, if one of the first lines is a rule such as `----- --------`. */
  static for(head: string, onRow: AlignedParser['onRow']): AlignedParser | undefined {
    const rule = SPACED_RULE.exec(head.split('\n', 10).join('\n'))?.[0];
    return rule
      ? new AlignedParser(
          Array.from(rule.matchAll(/-+/g), ({ index }) => index),
          onRow,
        )
      : undefined;
  }

  write(piece: string): void {
    const lines = piece.split('\n');
    lines[0] = this.rest + lines[0];
    this.rest = lines.pop() ?? '';
    for (const text of lines) {
      const cut = () => this.starts.map((start, at) => text.slice(at && start, this.starts[at + 1]).trim());
      this.onRow(FOOTER.test(text.trim()) ? [text.trim()] : cut(), ++this.line, 0);
    }
  }

  end(): void {
    this.write('\n');
  }
}
