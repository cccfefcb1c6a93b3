import type { InputFile } from 'sluice-pm/sdk';

/** A file in memory, which gives its content in pieces of `size` bytes. */
export function memoryFile(content: string | Uint8Array, name = 'test.xml', size = 1 << 16): InputFile {
  const bytes = Buffer.from(content);
  return {
    name,
    path: name,
    seekable: async () => ({
      size: bytes.length,
      read: (position, length) => new Uint8Array(bytes.subarray(position, position + length)),
    }),
    async *chunks() {
      for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
    },
    bytes: async () => bytes,
    text: async (encoding) => new TextDecoder(encoding).decode(bytes),
  };
}
