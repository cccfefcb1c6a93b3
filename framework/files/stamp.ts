import { statSync } from 'node:fs';

/** Changes whenever a file is written or replaced, and costs no reading. It is `null` while there is no such file. */
export function stampOf(path: string): string | null {
  try {
    const { ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return null;
  }
}
