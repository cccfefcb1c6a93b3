import type { Tone } from '../../../sdk/view/format.js';

const CODES = { good: 32, warning: 33, bad: 31, muted: 2, bold: 1 } as const;

export type Paint = (style: Tone | 'bold' | undefined, text: string) => string;

/** Colours text if the stream is a terminal and the user has not said no. */
export function painter(stream: NodeJS.WriteStream): Paint {
  const enabled = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return (style, text) => (enabled && style ? `\x1b[${CODES[style]}m${text}\x1b[0m` : text);
}

/** Users' text must not steer the terminal, so control characters are shown as escapes. Line ends stay. */
export function harmless(text: string): string {
  return text.replace(
    /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu,
    (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function oneLine(text: string): string {
  return harmless(text.replace(/\s*[\r\n\t]\s*/g, ' '));
}

/** Breaks text at spaces, so that its lines fit `width` after `indent`. */
export function wrap(text: string, width: number, indent = ''): string {
  const room = Math.max(20, width - indent.length);
  const lines = text
    .split('\n')
    .flatMap((line) => line.match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g')) ?? ['']);
  return lines.map((line) => indent + line).join('\n');
}

export function terminalWidth(): number {
  return process.stdout.columns || 120;
}

/** `1 step`, `2 steps` */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
