/** A list of 32-bit integers that grows as needed. */
export class IntList {
  /** Valid up to `length`, and replaced when the list grows. */
  values = new Int32Array(64);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(this.values);
      this.values = grown;
    }
    this.values[this.length++] = value;
  }
}
