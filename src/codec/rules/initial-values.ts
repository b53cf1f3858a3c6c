// Which values `omitDefault` leaves out: those that reading is sure to give back where the key is missing.

import { sampleOf } from '../../registry/declarations/instances.js';
import { identityOf, type Member, membersOf } from '../../registry/declarations/members.js';
import { levelsOf } from '../../registry/declarations/store.js';
import { prototypeOf, readsFields } from '../../registry/dispatch/rules.js';
import {
  type FieldModel,
  type Holder,
  isBuilt,
  isRest,
  outermostField,
  ownerOf,
} from '../../registry/fields/field-model.js';
import { wholeField } from '../../registry/fields/paths.js';
import { isUnguarded, type View } from '../../registry/fields/view.js';
import { type ClassModel, declaredModelOf, instantiate, modelOf } from '../../registry/model/model.js';
import { attempt } from '../../registry/support/attempt.js';
import { once, remember } from '../../registry/support/memo.js';
import { descriptorOf, prototypeChain } from '../../registry/support/prototypes.js';
import { classNode } from '../../registry/types/type-node.js';
import { isBareRecord } from './collections.js';
import { type Likeness, likenessTo } from './likeness.js';

/** What a field holds once an object without its key has been read. */
interface Initial {
  readonly value: unknown;
  /** Its inlined object is only made if another of its keys comes. */
  readonly needsHolder: boolean;
}

interface Default {
  readonly matches: Likeness;
  readonly needsHolder: boolean;
  /** Reading runs code that may change the field. */
  readonly mayChange?: boolean;
}

const NO_DEFAULT: Default = { matches: (): boolean => false, needsHolder: false };

const secondSamples = new WeakMap<ClassModel, [object | undefined]>();

/** Two instances, which differ where each gets a value of its own. */
function samplesOf(model: ClassModel): (object | undefined)[] {
  const make = (): [object | undefined] => [
    model.sample() && sampleOf(model.prototype, (): object => instantiate(model)),
  ];
  return [model.sample(), ...remember(secondSamples, model, make)];
}

/** The sample of the class that these holders lead to, and whether reading has to make one of them. */
function ownerIn(holders: readonly Holder[], model: ClassModel, turn: number): [object | undefined, boolean] {
  let owner = samplesOf(model)[turn];
  let needsHolder = false;
  for (const holder of holders) {
    const held = owner && (holder.field.access.get(owner) as object | null | undefined);
    needsHolder ||= !held;
    owner = held ?? (owner && samplesOf(modelOf(holder.type))[turn]);
  }
  return [owner, needsHolder];
}

function initialIn(field: FieldModel, model: ClassModel, turn: number): Initial | undefined {
  const [owner, needsHolder] = ownerIn(field.holders, model, turn);
  return owner && { value: field.access.get(owner), needsHolder };
}

/** Whether reading runs a setter for the field. That of an `accessor` field only stores the value. */
function hasSetter({ identity, property }: FieldModel, prototype: object, owner: object = prototype): boolean {
  const member = membersOf(prototype, levelsOf(prototype)).find((own: Member): boolean => identityOf(own) === identity);
  if (member?.privateAccess !== undefined) return !member.isStored;
  const name = member?.property ?? property;
  const storing = member?.isStored ? descriptorOf(member.declaredOn, name)?.set : undefined;
  return (descriptorOf(owner, name)?.set ?? storing) !== storing;
}

/**
 * Whether reading runs code that may change a field whose key is missing, or notice that it is. `afterRead` and checks
 * do neither: they run last, and find the same values with the key and without it.
 */
function runsCode(model: ClassModel): boolean {
  const runsFor = (field: FieldModel): boolean =>
    field.intake !== undefined ||
    [...field.holders.map((holder: Holder): FieldModel => holder.field), field].some(
      (step: FieldModel, depth: number): boolean => {
        const holders = field.holders.slice(0, depth);
        return hasSetter(step, ownerOf({ ...step, holders }, model.prototype), ownerIn(holders, model, 0)[0]);
      },
    );
  return (
    !readsFields(classNode(model.prototype)) ||
    model.fields.some((field: FieldModel): boolean => !field.readOnly && runsFor(field))
  );
}

const withCode = new WeakMap<ClassModel, boolean>();

/** An instance may be read back as any class above its own that has the field, and can be made. */
function readersOf(field: FieldModel, model: ClassModel): ClassModel[] {
  const { identity } = outermostField(field);
  const hasField = (other: FieldModel): boolean => outermostField(other).identity === identity;
  const bases = prototypeChain(model.prototype)
    .filter((link: object): boolean => link !== model.prototype)
    .flatMap((link: object): ClassModel | [] => declaredModelOf(link) ?? []);
  return [model, ...bases.filter(({ fields, sample }: ClassModel): unknown => fields.some(hasField) && sample())];
}

/** What `construct` or a getter makes of a missing key may depend on the other values. */
function isDerived(field: FieldModel, model: ClassModel): boolean {
  const isComputed = field.source?.compute !== undefined && !field.readOnly;
  return isComputed || model.construct !== undefined || field.holders.some(isBuilt);
}

/** The initial value, if each instance has the same one and it is no reading of the clock. */
export function constantOf(field: FieldModel, model: ClassModel, view: View): unknown {
  return attempt((): unknown => {
    const first = isDerived(field, model) ? undefined : initialIn(field, model, 0);
    if (first?.value === undefined || first.needsHolder) return undefined;
    return likenessTo(first.value)(initialIn(field, model, 1)?.value, view) ? first.value : undefined;
  });
}

function findDefault(field: FieldModel, model: ClassModel): Default {
  if (isDerived(field, model)) return NO_DEFAULT;
  const readers = readersOf(field, model);
  const found = readers.flatMap((reader: ClassModel): (Initial | undefined)[] => [
    initialIn(field, reader, 0),
    initialIn(field, reader, 1),
  ]);
  if (found.includes(undefined)) return NO_DEFAULT;
  const initials = found as Initial[];
  const isLike = likenessTo(initials[0].value);
  const agree = (view: View): boolean => initials.every(({ value }: Initial): boolean => isLike(value, view));
  const needsHolder = initials.some((initial: Initial): boolean => initial.needsHolder);
  // An object that instances share may have been changed since, so it is compared each time.
  const matches = (value: unknown, view: View): boolean => isLike(value, view) && agree(view);
  const hasCode = (): boolean => readers.some((reader: ClassModel): boolean => remember(withCode, reader, runsCode));
  return { matches, needsHolder, mayChange: attempt(hasCode) ?? true };
}

const defaults = new WeakMap<FieldModel, Default>();

function defaultOf(field: FieldModel, model: ClassModel): Default {
  return remember(defaults, field, (): Default => attempt((): Default => findDefault(field, model)) ?? NO_DEFAULT);
}

/** Whether the field is sure to be written and read, and so to bring back the inlined object that has it. */
function bringsHolder(field: FieldModel, owner: object, model: ClassModel, view: View): boolean {
  const value = field.access.get(owner);
  if (!value || typeof value === 'object') return false;
  return !(field.omitDefault && defaultOf(field, model).matches(value, view));
}

/** `owner` is the object that has the field's property. Nothing reads a hash back, and stored ones have to stay equal. */
export function defaultTest(
  seen: FieldModel,
  model: ClassModel,
  { view, isForHash }: { readonly view: View; readonly isForHash?: boolean },
): (value: unknown, owner: object) => boolean {
  const field = wholeField(seen);
  // A constructor may call classwire, so none runs while a table is being filled.
  const found = once((): Default => defaultOf(field, model));
  const holder = field.holders.at(-1);
  const siblings = model.fields.filter(
    (other: FieldModel): boolean => other.holders.at(-1) === holder && isUnguarded(other) && !isRest(other),
  );
  return (value: unknown, owner: object): boolean => {
    const { matches, needsHolder, mayChange } = found();
    if ((mayChange && !isForHash) || !matches(value, view)) return false;
    if (!needsHolder) return true;
    // A subclass may hide any of the others.
    const isUsual = prototypeOf(owner) === holder?.type.prototype || isBareRecord(owner);
    return isUsual && siblings.some((other: FieldModel): boolean => bringsHolder(other, owner, model, view));
  };
}
