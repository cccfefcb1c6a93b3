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

/** Makes the tokens of a service that any number of packages can provide: each provides `one`, and `all` is injected. */
export function serviceList<T>(name: string): { readonly one: ServiceToken<T>; readonly all: ServiceToken<T[]> } {
  const serviceId = `${name}[]`;
  return { one: { serviceId }, all: { serviceId } };
}

export function isServiceList(serviceId: string): boolean {
  return serviceId.endsWith('[]');
}

/** The services behind a list of tokens, as a constructor receives them. */
export type Injected<Tokens extends readonly ServiceToken[]> = {
  -readonly [K in keyof Tokens]: Tokens[K] extends ServiceToken<infer T> ? T : never;
};
