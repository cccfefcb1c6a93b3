import type { ObjectType } from './object-type.js';

/** An input that a step can do without. */
export interface OptionalPort<T = object> {
  readonly optional: ObjectType<T>;
}

/** Marks an input as optional: `inputs: { other: optional(EventLog) }`. */
export function optional<T>(type: ObjectType<T>): OptionalPort<T> {
  return { optional: type };
}

export type InputPorts = Readonly<Record<string, ObjectType | OptionalPort>>;
export type OutputPorts = Readonly<Record<string, ObjectType>>;

/** The objects on a set of ports, by port name. */
export type PortValues<P> = {
  -readonly [K in keyof P as P[K] extends OptionalPort ? never : K]: P[K] extends { prototype: infer T } ? T : never;
} & {
  -readonly [K in keyof P as P[K] extends OptionalPort ? K : never]?: P[K] extends OptionalPort<infer T> ? T : never;
};

export function portType(port: ObjectType | OptionalPort): ObjectType {
  return 'typeId' in port ? port : port.optional;
}
