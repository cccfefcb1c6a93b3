import { Portable } from './object-type.js';

/** What an exporter gives: the file's path, as the user named it, and its size. */
export class WrittenFile extends Portable {
  static readonly typeId: string = 'WrittenFile';

  constructor(
    readonly path: string,
    readonly bytes: number,
  ) {
    super();
  }
}
