// An attribute in XML, with whatever is nested in it.

/** An element that holds an attribute's value, or a part of one. */
export class XmlValue {
  readonly children: XmlValue[] = [];
  text = '';

  constructor(
    readonly element: string,
    readonly key: string | undefined,
    /** Its XML attribute `value`. */
    readonly given: string | undefined,
    readonly parent?: XmlValue,
  ) {}

  /** Whether it has both a value and attributes of its own, for which OCEL has no place. */
  get hasOwnAttributes(): boolean {
    return this.children.length > 0 && (this.given !== undefined || this.text.trim() !== '');
  }

  /** Text; or an object, if its parts have distinct keys; or else a list. */
  value(): unknown {
    if (this.children.length === 0 || this.hasOwnAttributes) return this.given ?? this.plainText();
    const [first] = this.children;
    // XES wraps the items of a list in <values>.
    if (this.children.length === 1 && first.element === 'values') return first.value();
    const keys = new Set(this.children.map(({ key }) => key));
    if (keys.size < this.children.length || keys.has(undefined)) return this.children.map((child) => child.value());
    return Object.fromEntries(this.children.map((child) => [child.key, child.value()]));
  }

  private plainText(): string {
    if (this.children.length > 0) return this.text.trim();
    return /^(list|container|values)$/.test(this.element) ? '' : this.text;
  }
}
