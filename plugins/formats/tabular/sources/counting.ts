/** So many whole numbers in a row, such as the lines of some rows. */
export function countingFrom(first: number, length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let at = 0; at < length; at++) numbers[at] = first + at;
  return numbers;
}
