import { keyText, keyValues } from '../../codec/merge/identity.js';
import { keepOwnProperties, type Undo } from '../../codec/merge/snapshots.js';
import type { Member } from '../../registry/declarations/members.js';
import { type Entity, type Note, type Relation, simpleKey, withKey } from '../../registry/dispatch/entities.js';
import { addExtension, type Extension } from '../../registry/dispatch/extensions.js';
import type { WriteRule } from '../../registry/dispatch/rule-contract.js';
import type { Access } from '../../registry/fields/field-model.js';
import { attempt } from '../../registry/support/attempt.js';
import { descriptorOf } from '../../registry/support/prototypes.js';
import { jsonColumn } from './json-column.js';
import {
  COMPUTED,
  hasMethods,
  heldIn,
  RELATION_IS_KEY,
  storedAndOwn,
  UNCHANGEABLE,
  UNDECLARED_ENTITY,
} from './recognize.js';

interface Association {
  readonly associationType: string;
  readonly isMultiAssociation?: boolean;
  readonly foreignKey: string;
  readonly targetKey?: string;
  readonly target: ModelClass;
  readonly accessors: { readonly set: string };
}

interface Attribute {
  /** Sequelize 7 has the method, and 6 the key. */
  readonly type: { getDataTypeId?(): string; readonly key?: string };
  readonly get?: () => unknown;
  readonly set?: unknown;
}

interface ModelClass {
  readonly associations: Readonly<Record<string, Association>>;
  readonly primaryKeyAttributes: readonly string[];
  /** The timestamps and the version, in Sequelize 6 and in 7. */
  readonly _readOnlyAttributes?: ReadonlySet<string>;
  readonly modelDefinition?: { readonly readOnlyAttributeNames: ReadonlySet<string> };
  getAttributes(): Readonly<Record<string, Attribute>>;
}

interface Model extends Record<string, unknown> {
  readonly constructor: ModelClass;
  readonly dataValues: Record<string, unknown>;
  readonly _previousDataValues: object;
  readonly _changed: Set<string>;
  readonly isNewRecord: boolean;
  get(key: string): unknown;
  set(key: string, value: unknown): unknown;
}

const BOOKKEEPING = /^(dataValues|_previousDataValues|uniqno|_changed|_options|isNewRecord)$/;

function isModel(object: object): object is Model {
  return hasMethods(object, 'getDataValue', 'setDataValue');
}

function typeName({ type }: Attribute): string | undefined {
  return type.getDataTypeId?.() ?? type.key;
}

function associationOf({ constructor: { associations } }: Model, property: string): Association | undefined {
  return Object.hasOwn(associations, property) ? associations[property] : undefined;
}

/** Whether the model's own row holds the primary key of the related one. A `save` stores no other association. */
function isInOwnRow({ associationType, target, targetKey }: Association): boolean {
  return associationType === 'BelongsTo' && String(target.primaryKeyAttributes) === targetKey;
}

function refusalOf(model: Model, association: Association): string | undefined {
  if (!isInOwnRow(association))
    return `A save of Sequelize does not store this association. Leave it out, and call ${association.accessors.set}.`;
  const isKey = !model.isNewRecord && model.constructor.primaryKeyAttributes.includes(association.foreignKey);
  return isKey ? RELATION_IS_KEY : undefined;
}

/** What has a setter is up to that, and a hook may read a virtual attribute that no getter computes. */
function attributeRefusal({ constructor: type, isNewRecord }: Model, property: string): string | undefined {
  const attribute: Attribute | undefined = type.getAttributes()[property];
  if (attribute?.type === undefined || attribute.set !== undefined) return undefined;
  if (attribute.get !== undefined && typeName(attribute) === 'VIRTUAL') return COMPUTED;
  const readOnly = type.modelDefinition?.readOnlyAttributeNames ?? type._readOnlyAttributes;
  return !isNewRecord && readOnly?.has(property) ? UNCHANGEABLE : undefined;
}

function relationOf(model: Model, property: string, association: Association): Relation {
  const { isMultiAssociation = false, foreignKey, target } = association;
  const key = simpleKey(target.primaryKeyAttributes);
  const included = model[property];
  const held = included === undefined && isInOwnRow(association) ? model.dataValues[foreignKey] : included;
  return {
    isMany: isMultiAssociation,
    key,
    cascades: false,
    refusal: refusalOf(model, association),
    held: heldIn(held),
    reference: (values: readonly unknown[]): object => withKey({}, key, values),
  };
}

/** Takes an included model away, as if the row had been loaded without it. */
function dropIncluded(model: Model, property: string): void {
  delete model[property];
  delete model.dataValues[property];
}

/** Sets an attribute. If that is a foreign key, a model that was included for its old value no longer belongs here. */
function setAttribute(model: Model, attribute: string, set: () => void): void {
  const before = model.dataValues[attribute];
  set();
  for (const [property, { associationType, foreignKey }] of Object.entries(model.constructor.associations)) {
    const isOwnKey = associationType === 'BelongsTo' && foreignKey === attribute;
    if (isOwnKey && keyText([before]) !== keyText([model.dataValues[attribute]])) dropIncluded(model, property);
  }
}

function accessOf(model: Model, property: string, usual: Access): Access {
  const association = associationOf(model, property);
  if (association !== undefined && isInOwnRow(association)) {
    const { foreignKey, targetKey } = association;
    const keyOf = (value: unknown): unknown => keyValues(value, simpleKey([targetKey as string]))[0];
    const set = (_: object, value: unknown): void =>
      setAttribute(model, foreignKey, (): unknown => model.set(foreignKey, keyOf(value)));
    return { get: usual.get, set };
  }
  // A class field of the same name hides the accessor of an attribute.
  const isShadowed = Object.hasOwn(model, property) && property in model.constructor.getAttributes();
  return {
    get: isShadowed ? (): unknown => model.get(property) : usual.get,
    set: (_: object, value: unknown): void =>
      setAttribute(model, property, (): unknown => (isShadowed ? model.set(property, value) : usual.set(model, value))),
  };
}

function keep(model: Model): Undo {
  const undoes = [model, model.dataValues, model._previousDataValues].map(keepOwnProperties);
  const changed = [...model._changed];
  return (): void => {
    for (const undo of undoes) undo();
    model._changed.clear();
    for (const property of changed) model._changed.add(property);
  };
}

function modelEntity(model: Model): Entity {
  return {
    key: model.isNewRecord ? [] : simpleKey(model.constructor.primaryKeyAttributes),
    comparesValues: true,
    relation(property: string): Relation | undefined {
      const association = associationOf(model, property);
      return association && relationOf(model, property, association);
    },
    refusal: (property: string): string | undefined => attributeRefusal(model, property),
    access(property: string, usual: Access): Access {
      const attribute: Attribute | undefined = model.constructor.getAttributes()[property];
      const isJson =
        attribute?.type !== undefined && attribute.set === undefined && /^JSONB?$/.test(`${typeName(attribute)}`);
      return accessOf(model, property, isJson ? jsonColumn(usual) : usual);
    },
    keep: (note: Note): void => note((): Undo => keep(model), model),
  };
}

/** The accessors of attributes only work on a model. For a raw row, a virtual attribute's own getter is run. */
function onRows(member: Member, prototype: object): Member {
  const type = (prototype as Model).constructor;
  const attribute = attempt((): Attribute => type.getAttributes()[String(member.property)]);
  if (attribute === undefined) return member;
  const { get } = attribute;
  if (get === undefined || typeName(attribute) !== 'VIRTUAL') return { ...member, compute: undefined };
  const compute = (row: object): unknown => {
    const reader = { value: (key: string): unknown => Reflect.get(row, key) };
    return get.call(Object.create(row, { get: reader, getDataValue: reader }));
  };
  return { ...member, compute };
}

const SEQUELIZE: Extension = {
  writeRule: (prototype: object): WriteRule | undefined => (isModel(prototype) ? UNDECLARED_ENTITY : undefined),
  members: (members: readonly Member[], prototype: object): Member[] =>
    members.map((member: Member): Member => (isModel(prototype) ? onRows(member, prototype) : member)),
  properties: (object: object): string[] | undefined =>
    isModel(object) ? storedAndOwn(object, object.dataValues, BOOKKEEPING) : undefined,
  // An attribute that a query has computed has no accessor. What an accessor or the program has taken away stays away.
  unlisted(object: object, property: string): unknown {
    if (!('dataValues' in object) || !isModel(object) || !Object.hasOwn(object.dataValues, property)) return undefined;
    const isTakenAway =
      descriptorOf(object, property)?.get !== undefined || associationOf(object, property) !== undefined;
    return isTakenAway ? undefined : object.get(property);
  },
  entity: (object: object): Entity | undefined => (isModel(object) ? modelEntity(object) : undefined),
};

/** From now on, a model of Sequelize shows only its declared attributes, and a merge into one is saved or refused. */
export function useSequelize(): void {
  addExtension(SEQUELIZE);
}
