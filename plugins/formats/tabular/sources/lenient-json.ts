/** Text, which stays, or what JSON.parse would refuse or round: Python's NaN and Infinity, and long integers. */
const TEXT_OR_ODD = /"(?:[^"\\]|\\.)*"|NaN|Infinity|-?[\d.]+(?:[eE][+-]?\d+)?/g;

/** JSON as Python writes it. NaN becomes null, and an integer that a float cannot hold becomes text. */
export function parseLeniently(text: string, mayBeOdd = true): unknown {
  return JSON.parse(mayBeOdd ? text.replace(TEXT_OR_ODD, mended) : text);
}

function mended(token: string): string {
  if (token === 'NaN' || token === 'Infinity') return token === 'NaN' ? 'null' : '1e999';
  return /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `"${token}"` : token;
}
