/** Names a service and carries its type. */
export interface ServiceToken<T = unknown> {
  readonly serviceId: string;
  /** Never set; it lets the compiler know `T`. */
  readonly service?: T;
}

/** Makes the token under which a service is provided (`@Service`) and asked for (`inject`). */
export function serviceToken<T>(serviceId: string): ServiceToken<T> {
  return { serviceId };
}

/** The services behind a list of tokens, as a constructor receives them. */
export type Injected<Tokens extends readonly ServiceToken[]> = {
  -readonly [K in keyof Tokens]: Tokens[K] extends ServiceToken<infer T> ? T : never;
};
