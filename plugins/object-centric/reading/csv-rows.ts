import { counted } from 'sluice-pm/experimental';
import { CsvParser } from 'sluice-pm/plugins/tabular';
import { InputError } from 'sluice-pm/sdk';

type OnRow = (cells: readonly string[], line: number) => void;

/** Reads CSV in UTF-8, with the separator that its first line has most. `begin` gets the header, and says what to do with each row. */
export async function readCsvRows(
  file: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  begin: (header: readonly string[]) => OnRow,
): Promise<void> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  let [onRow, width, lastLine] = [undefined as OnRow | undefined, 0, 0];
  const take: OnRow = (cells, line) => {
    lastLine = line;
    if (cells.every((cell) => cell === '')) return;
    if (!onRow) [onRow, width] = [begin([...cells]), cells.length];
    else if (cells.length <= width || cells.slice(width).every((cell) => cell === '')) onRow(cells, line);
    else
      throw new InputError(
        { file, line },
        `the row has ${counted(cells.length, 'cell')}, but the header has ${width}.`,
        'Put quotes around text that holds the separator.',
      );
  };
  const decoded = (chunk?: Uint8Array) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new InputError(
        { file, line: lastLine + 1 },
        'from here on, the text is not valid UTF-8.',
        'Save the file as UTF-8.',
      );
    }
  };
  let parser: CsvParser | undefined;
  for await (const chunk of chunks) {
    const text = decoded(chunk);
    parser ??= new CsvParser(file, separatorIn(text.trimStart().split('\n', 1)[0]), take);
    parser.write(text);
  }
  parser?.write(decoded());
  parser?.end();
}

function separatorIn(header: string): string {
  return [',', ';', '\t', '|'].reduce((best, next) =>
    header.split(next).length > header.split(best).length ? next : best,
  );
}
