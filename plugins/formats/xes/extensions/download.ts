import { InputError } from 'sluice-pm/sdk';

export interface DownloadLimits {
  readonly seconds: number;
  readonly bytes: number;
}

export const DOWNLOAD_LIMITS: DownloadLimits = { seconds: 10, bytes: 1 << 20 };

/** The bytes at an http or https address. */
export async function download(uri: string, limits: DownloadLimits): Promise<Uint8Array> {
  const failure = (problem: string): InputError =>
    new InputError({ file: uri }, problem, 'Save the .xesext file beside the log, or leave out download=true.');
  if (!/^https?:\/\//i.test(uri)) throw failure('only http and https addresses are downloaded.');
  const pieces: Uint8Array[] = [];
  const signal = AbortSignal.timeout(limits.seconds * 1000);
  try {
    const response = await fetch(uri, { signal });
    const reader = response.body?.getReader();
    let size = 0;
    for (let piece = await reader?.read(); response.ok && piece?.value; piece = await reader?.read()) {
      pieces.push(piece.value);
      size += piece.value.length;
      if (size > limits.bytes) break;
    }
    await reader?.cancel();
    if (!response.ok) throw failure(`the server answered ${response.status}.`);
    if (size > limits.bytes) throw failure(`it is larger than ${limits.bytes} bytes, which is the limit.`);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { cause, message } = error as Error;
    throw failure(
      signal.aborted
        ? `it took over ${limits.seconds} s, which is the limit.`
        : `it cannot be reached (${(cause as Error | undefined)?.message ?? message}).`,
    );
  }
  return Buffer.concat(pieces);
}
