import type { Context, Monitor } from './context.js';
import { type ServiceToken, serviceList } from './services.js';

/** How objects of one type cross to another language. A type without one crosses as the data of its codec. */
export interface ForeignForm<T extends object = object, Data = unknown> {
  readonly typeId: string;
  /** It warns of what the data cannot hold. */
  toData(object: T, monitor: Monitor & Pick<Context, 'warn'>): Data;
  /** `inputs` are those of the step that made it. */
  fromData(data: Data, inputs: readonly object[]): T;
}

/** Provide `ForeignForms.one` to add a form. */
export const ForeignForms: { readonly one: ServiceToken<ForeignForm>; readonly all: ServiceToken<ForeignForm[]> } =
  serviceList('foreign-form');
