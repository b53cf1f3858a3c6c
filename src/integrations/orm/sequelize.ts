import { keepOwnProperties, type Undo } from '../../codec/merge/changes.js';
import { attempt } from '../../registry/attempt.js';
import { descriptorOf } from '../../registry/declarations.js';
import { type Entity, type Relation, simpleKey, withKey } from '../../registry/entities.js';
import { addExtension, type Extension } from '../../registry/extensions.js';
import type { Access, Member } from '../../registry/members.js';
import type { WriteRule } from '../../registry/rules.js';
import { hasMethods, heldIn, UNDECLARED_ENTITY } from './recognize.js';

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
}

interface ModelClass {
  readonly associations: Readonly<Record<string, Association>>;
  readonly primaryKeyAttributes: readonly string[];
  getAttributes(): Readonly<Record<string, Attribute>>;
  build(values: object, options: object): Model;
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

const BOOKKEEPING = new Set(['dataValues', '_previousDataValues', 'uniqno', '_changed', '_options', 'isNewRecord']);

function isModel(object: object): object is Model {
  return hasMethods(object, 'getDataValue', 'setDataValue');
}

function associationOf({ constructor: { associations } }: Model, property: string): Association | undefined {
  return Object.hasOwn(associations, property) ? associations[property] : undefined;
}

/** Whether the model's own row holds the primary key of the related one. A `save` stores no other association. */
function isInOwnRow({ associationType, target, targetKey }: Association): boolean {
  return associationType === 'BelongsTo' && String(target.primaryKeyAttributes) === targetKey;
}

function relationOf(model: Model, property: string, association: Association): Relation {
  const { isMultiAssociation = false, foreignKey, target, accessors } = association;
  const key = simpleKey(target.primaryKeyAttributes);
  const included = model[property];
  const held = included === undefined && isInOwnRow(association) ? model.dataValues[foreignKey] : included;
  const refusal = `A save of Sequelize does not store this association. Leave it out, and call ${accessors.set}.`;
  return {
    isMany: isMultiAssociation,
    key,
    refusal: isInOwnRow(association) ? undefined : refusal,
    held: heldIn(held),
    reference: (values: readonly unknown[]): object => withKey({}, key, values),
  };
}

/** Takes an included model away, as if the row had been loaded without it. */
function dropIncluded(model: Model, property: string): void {
  delete model[property];
  delete model.dataValues[property];
}

/** Sets a foreign key. A model that was included for its old value no longer belongs here. */
function setForeignKey(model: Model, foreignKey: string, set: () => void): void {
  const before = String(model.dataValues[foreignKey]);
  set();
  if (String(model.dataValues[foreignKey]) === before) return;
  for (const [property, association] of Object.entries(model.constructor.associations)) {
    if (association.associationType === 'BelongsTo' && association.foreignKey === foreignKey)
      dropIncluded(model, property);
  }
}

function accessOf(model: Model, property: string, usual: Access): Access {
  const association = associationOf(model, property);
  if (association !== undefined && isInOwnRow(association)) {
    const { foreignKey, targetKey } = association;
    const keyOf = (value: unknown): unknown =>
      typeof value === 'object' && value !== null ? Reflect.get(value, targetKey as string) : value;
    const set = (_: object, value: unknown): void =>
      setForeignKey(model, foreignKey, (): unknown => model.set(foreignKey, keyOf(value)));
    return { get: usual.get, set };
  }
  // A class field of the same name hides the accessor of an attribute.
  const isShadowed = Object.hasOwn(model, property) && property in model.constructor.getAttributes();
  return {
    get: isShadowed ? (): unknown => model.get(property) : usual.get,
    set: (_: object, value: unknown): void =>
      setForeignKey(model, property, (): unknown =>
        isShadowed ? model.set(property, value) : usual.set(model, value),
      ),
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
    access: (property: string, usual: Access): Access => accessOf(model, property, usual),
    keep: (): Undo => keep(model),
  };
}

/** The accessors of attributes only work on a model. So a raw row becomes one where a virtual attribute is wanted. */
function onRows(member: Member, prototype: object): Member {
  const { property } = member;
  const type = (prototype as Model).constructor;
  const attribute = typeof property === 'string' ? attempt((): Attribute => type.getAttributes()[property]) : undefined;
  if (attribute === undefined) return member;
  if ((attribute.type.getDataTypeId?.() ?? attribute.type.key) !== 'VIRTUAL') return { ...member, compute: undefined };
  const compute = (row: object): unknown => type.build(row, { raw: true, isNewRecord: false }).get(property as string);
  return { ...member, compute };
}

const SEQUELIZE: Extension = {
  writeRule: (prototype: object): WriteRule | undefined => (isModel(prototype) ? UNDECLARED_ENTITY : undefined),
  members: (members: readonly Member[], prototype: object): Member[] =>
    members.map((member: Member): Member => (isModel(prototype) ? onRows(member, prototype) : member)),
  properties(object: object): string[] | undefined {
    if (!isModel(object)) return undefined;
    const own = Object.keys(object).filter((property: string): boolean => !BOOKKEEPING.has(property));
    return [...new Set([...Object.keys(object.dataValues), ...own])];
  },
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
