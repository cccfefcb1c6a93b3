import type { Attribute } from '../attribute.js';
import { AttributeDraft, attributesOf, sourceOf } from '../draft.js';
import { type ExtensionDefinition, extensionOf, standardExtensions } from './definition.js';
import {
  Concept,
  Cost,
  Identity,
  Lifecycle,
  Micro,
  Organizational,
  Semantic,
  type StandardTransition,
  Time,
} from './standard.js';

/** An event with the standard extensions as properties. Setting one changes this draft; `EventLog.edit` keeps it. */
export class ExtendedEvent extends AttributeDraft {
  get name(): string | undefined {
    return Concept.name.get(this);
  }
  set name(value: string | undefined) {
    Concept.name.set(this, value);
  }

  get instance(): string | undefined {
    return Concept.instance.get(this);
  }
  set instance(value: string | undefined) {
    Concept.instance.set(this, value);
  }

  get timestamp(): Date | undefined {
    return Time.timestamp.get(this);
  }
  set timestamp(value: Date | undefined) {
    Time.timestamp.set(this, value);
  }

  get resource(): string | undefined {
    return Organizational.resource.get(this);
  }
  set resource(value: string | undefined) {
    Organizational.resource.set(this, value);
  }

  get role(): string | undefined {
    return Organizational.role.get(this);
  }
  set role(value: string | undefined) {
    Organizational.role.set(this, value);
  }

  get group(): string | undefined {
    return Organizational.group.get(this);
  }
  set group(value: string | undefined) {
    Organizational.group.set(this, value);
  }

  get transition(): string | undefined {
    return Lifecycle.transition.get(this);
  }
  set transition(value: string | undefined) {
    Lifecycle.transition.set(this, value);
  }

  get standardTransition(): StandardTransition | undefined {
    return Lifecycle.standardTransition.get(this);
  }
  set standardTransition(value: StandardTransition | undefined) {
    Lifecycle.standardTransition.set(this, value);
  }

  get modelReferences(): readonly string[] | undefined {
    return Semantic.modelReferences.get(this);
  }
  set modelReferences(value: readonly string[] | undefined) {
    Semantic.modelReferences.set(this, value);
  }

  get modelReferenceUris(): readonly URL[] | undefined {
    return Semantic.modelReferenceUris.get(this);
  }
  set modelReferenceUris(value: readonly URL[] | undefined) {
    Semantic.modelReferenceUris.set(this, value);
  }

  get id(): string | undefined {
    return Identity.id.get(this);
  }
  set id(value: string | undefined) {
    Identity.id.set(this, value);
  }

  get cost(): number | undefined {
    return Cost.total.get(this);
  }
  set cost(value: number | undefined) {
    Cost.total.set(this, value);
  }

  get currency(): string | undefined {
    return Cost.currency.get(this);
  }
  set currency(value: string | undefined) {
    Cost.currency.set(this, value);
  }

  get level(): number | undefined {
    return Micro.level.get(this);
  }
  set level(value: number | undefined) {
    Micro.level.set(this, value);
  }

  get parentId(): string | undefined {
    return Micro.parentId.get(this);
  }
  set parentId(value: string | undefined) {
    Micro.parentId.set(this, value);
  }

  get childCount(): number | undefined {
    return Micro.length.get(this);
  }
  set childCount(value: number | undefined) {
    Micro.length.set(this, value);
  }

  /** The standard extensions that its attributes use, at any depth. */
  get extensions(): ExtensionDefinition[] {
    const keysOf = (attribute: Attribute): string[] => [attribute.key, ...attributesOf(attribute).flatMap(keysOf)];
    const used = this.allAttributes()
      .flatMap(keysOf)
      .map((key) => extensionOf(key));
    return standardExtensions.filter((extension) => used.includes(extension));
  }

  /** An independent copy. It is another event, so it has the id given, or none. */
  clone(id?: string): ExtendedEvent {
    const copy = new ExtendedEvent(sourceOf(this.allAttributes()));
    copy.id = id;
    return copy;
  }
}
