// A class's decorators, sorted once into what each property needs, and the state of one call.
import type { MessageModule, Metadata, Package, Storage, ValidationError } from './package.js';
import type { Wrapper } from './provenance.js';

export interface Rule {
  readonly metadata: Metadata;
  /** Without one, the constraint is asked of the container at each use. */
  readonly wrapper: Wrapper | undefined;
}

/** The decorators of one property, each sort in the order in which it runs. */
export interface PropertyRules {
  readonly name: string;
  readonly conditions: readonly Metadata[];
  /** These run even for a value that the options skip. */
  readonly defined: readonly Rule[];
  readonly custom: readonly Rule[];
  readonly nested: readonly Metadata[];
  readonly definedContexts: readonly Metadata[];
  readonly contexts: readonly Metadata[];
  /** What the items of a nested collection keep to. */
  readonly ofItems: PropertyRules | undefined;
  readonly awaitsValue: boolean;
}

/** Errors and their lists are only made when there is something to put in them, now or after a promise. */
export type Errors = ValidationError[] | undefined;

/** Adds the errors of the object's properties to the list. */
export type CheckProperties = (run: Run, object: object, errors: Errors) => Errors;

export interface ClassPlan {
  readonly isEmpty: boolean;
  readonly isListed: (key: string, place: number) => boolean;
  readonly check: CheckProperties;
}

/** The package, with what has been found out about its version. */
export interface Host {
  readonly real: Package;
  readonly messages: MessageModule;
  readonly storage: Storage;
  /** Before 0.14.2, a call without options takes an object of a class that has no decorators. */
  readonly forbidsUnknownByDefault: () => boolean;
}

export interface Run {
  readonly host: Host;
  readonly plans: { planOf(type: unknown, run: Run): ClassPlan };
  /** A plan is compared with the storage once for each value of this. */
  epoch: number;
  readonly isSync: boolean;
  readonly hasOptions: boolean;
  readonly skipsUndefined: boolean;
  readonly skipsNull: boolean;
  readonly stopsAtFirst: boolean;
  readonly whitelists: boolean;
  readonly forbidsUnlisted: boolean;
  readonly forbidsUnknown: boolean;
  readonly dismissesMessages: boolean;
  readonly showsTarget: boolean;
  readonly showsValue: boolean;
  pending: PromiseLike<unknown>[] | undefined;
}
