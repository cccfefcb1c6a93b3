// The JSON around the records, as in {"count": 2, "data": {"items": [{…}, {…}]}}, whose list has the path data.items.
import { InputError, type InputFile } from 'sluice-pm/sdk';
import { rankOf } from '../detection/role-names.js';
import { readText } from './read-text.js';

const MAX_KEY_LENGTH = 200;
const MAX_KEYS = 1000;

/** Follows the brackets and keys of JSON that comes in pieces. */
export class JsonOutline {
  /** For each list that is not within another, by its path, how many objects it holds. */
  readonly lists = new Map<string, number>();
  readonly outerKeys: string[] = [];
  /** How many objects and lists have begun at the top. */
  values = 0;
  depth = 0;
  /** The key in each of the open objects, down to the outermost open list. */
  private readonly keys: string[] = [];
  /** The depth inside that list, or 0. */
  private listDepth = 0;
  private path = '';
  private text = '';
  private isInText = false;
  private isEscaped = false;

  /** Stops before the next object in the list at `wanted`, which the caller must pass over, or else at the end. */
  nextRecord(piece: string, from: number, wanted?: string): number {
    for (let at = from; at < piece.length; at++) {
      const character = piece[at];
      if (this.isInText) this.addToText(character);
      else if (character === '"') {
        this.isInText = true;
        this.text = '';
      } else if (character === ':' && this.listDepth === 0) this.setKey();
      else if (character === '}' || character === ']') {
        if (this.depth-- === this.listDepth) this.listDepth = 0;
      } else if (character === '{' || character === '[') {
        if (character === '{' && this.listDepth > 0 && this.depth === this.listDepth) {
          if (this.path === wanted) return at;
          if (this.lists.size < MAX_KEYS) this.lists.set(this.path, (this.lists.get(this.path) ?? 0) + 1);
        }
        this.open(character === '[');
      }
    }
    return piece.length;
  }

  private addToText(character: string): void {
    this.isInText = this.isEscaped || character !== '"';
    this.isEscaped = !this.isEscaped && character === '\\';
    if (this.isInText && this.listDepth === 0 && this.text.length < MAX_KEY_LENGTH) this.text += character;
  }

  private setKey(): void {
    if (this.depth > 0 && this.depth <= MAX_KEYS) this.keys[this.depth - 1] = this.text;
    if (this.depth === 1 && this.outerKeys.length < MAX_KEYS) this.outerKeys.push(this.text);
  }

  private open(isList: boolean): void {
    if (this.depth++ === 0) this.values++;
    if (!isList || this.listDepth > 0) return;
    this.listDepth = this.depth;
    this.path = this.keys.slice(0, this.depth - 1).join('.');
  }
}

/** The path of the list that holds the records, if a file is one object around them. Of several, it takes the longest. */
export async function findRecords(
  file: InputFile,
  encoding: string | undefined,
  warn: (message: string) => void,
): Promise<string | undefined> {
  const outline = await outlineOf(file, encoding);
  const names = (role: 'case' | 'activity') => outline?.outerKeys.some((key) => rankOf(role, key) !== undefined);
  if (!outline || (names('case') && names('activity'))) return undefined;
  const [longest, ...others] = [...outline.lists].sort((a, b) => b[1] - a[1]).map(([path]) => path);
  if (others.length > 0)
    warn(
      `${file.name}: only the longest list, "${longest}", is read. For another, give records= one of: ${others.slice(0, 10).join(', ')}`,
    );
  return longest;
}

/** Ends the reading of a file that has shown itself to be a list, or several objects. */
class NotOneObject extends Error {}

async function outlineOf(file: InputFile, encoding: string | undefined): Promise<JsonOutline | undefined> {
  const begin = () => {
    const outline = new JsonOutline();
    return {
      write(piece: string): void {
        outline.nextRecord(piece, 0);
        if (outline.values > 1 || outline.lists.has('')) throw new NotOneObject();
      },
      end: () => outline,
      linesSoFar: () => 1,
    };
  };
  try {
    return await readText(file, encoding, () => {}, begin);
  } catch (error) {
    // The reader of the records will meet the same fault, and knows its line.
    if (error instanceof NotOneObject || error instanceof InputError) return undefined;
    throw error;
  }
}
