// A class requires less in a partial body and has other fields in a view, and so may need several components.

import { writesFields } from '../../../codec/rules/object-rule.js';
import { type FieldModel, isDocumented, isRest, keysTo } from '../../../registry/fields/field-model.js';
import { isInView } from '../../../registry/fields/view.js';
import { modelOf } from '../../../registry/model/model.js';
import { remember, Trie } from '../../../registry/support/memo.js';
import {
  type ClassNode,
  classNode,
  containsType,
  type TypeNode,
  unrefined,
} from '../../../registry/types/type-node.js';
import { asName, nameOf } from '../../../schema/builder.js';
import { freeName } from '../../../schema/definitions.js';
import type { JsonSchema } from '../../../schema/dialect.js';
import { areAlike, detailsOf, type Outline } from '../../../schema/variants.js';
import * as swagger from '../../swagger/metadata.js';
import { isView, MODES, type Mode, wordsFor } from './modes.js';
import { isHiddenField } from './notes.js';
import { isRequiredIn, ownSchema, subclassesSchema } from './property.js';

export interface Component {
  readonly type: ClassNode;
  readonly mode: Mode;
  /** It has the class's own name. */
  readonly isOwn: boolean;
}

const ownModes = new WeakMap<ClassNode, Mode>();

/** The mode of the component that has the class's name. The first call settles it, since Swagger keeps what it is told. */
export function ownModeOf(type: ClassNode, wanted: Mode = 'whole'): Mode {
  return remember(ownModes, type, (): Mode => wanted);
}

export function listedFields(type: ClassNode, mode: Mode): FieldModel[] {
  const isHidden = (field: FieldModel): boolean =>
    !isDocumented(field) || (isView(mode) && !isInView(field, mode)) || isHiddenField(field, type);
  return modelOf(type).fields.filter(
    (field: FieldModel): boolean => !isRest(field) && (field.tag !== undefined || !isHidden(field)),
  );
}

function drawOutline(type: ClassNode, mode: Mode): Outline<ClassNode, Mode> {
  const referred: [ClassNode, Mode][] = [];
  const refer = (...other: [ClassNode, Mode]): JsonSchema => ({ $ref: referred.push(other) });
  const fields = writesFields(type) ? listedFields(type, mode) : [];
  const traits = fields.map((field: FieldModel): unknown[] => [
    keysTo(field),
    isRequiredIn(field, type.prototype, mode),
    ownSchema(field, type, mode, refer).default,
  ]);
  subclassesSchema(type, mode, refer);
  return { text: JSON.stringify(traits), referred };
}

const outlines = new Trie<Outline<ClassNode, Mode>>();

function outlineOf(type: ClassNode, mode: Mode): Outline<ClassNode, Mode> {
  const entry = outlines.child(type).child(mode);
  entry.value ??= drawOutline(type, mode);
  return entry.value;
}

const components = new Trie<Component>();

/** Modes in which the class is the same share a component. */
export function componentOf(type: ClassNode, wanted: Mode = ownModeOf(type)): Component {
  const entry = components.child(type).child(wanted);
  if (entry.value !== undefined) return entry.value;
  const own = ownModeOf(type);
  const isLike = (other: Mode): boolean => other === wanted || areAlike(type, other, wanted, outlineOf);
  const mode = (isView(wanted) ? [own, MODES[0], wanted] : [own, ...MODES]).find(isLike) as Mode;
  entry.value = mode === wanted ? { type, mode, isOwn: mode === own } : componentOf(type, mode);
  return entry.value;
}

const givenSchemas = new WeakMap<object, { name?: string }>();

/** The options of `@ApiSchema`, before classwire's took their place. */
export function givenSchemaOf({ prototype }: ClassNode): { name?: string } {
  const recorded = (): object => Reflect.getOwnMetadata(swagger.SCHEMA, prototype.constructor)?.at(-1) ?? {};
  return remember(givenSchemas, prototype, recorded);
}

const names = new WeakMap<Component, string>();
/** Those of the latest application. */
export const takenNames = new Set<string>();

function classesAmong(types: readonly TypeNode[]): ClassNode[] {
  const found: ClassNode[] = [];
  const note = (type: TypeNode): boolean => {
    if (type.kind === 'class') found.push(unrefined(type));
    return false;
  };
  for (const type of types) containsType(type, note);
  return found;
}

function newName({ type, mode, isOwn }: Component, isArgument: boolean): string {
  if (!isOwn) return freeName(`${componentName(componentOf(type))}_${asName(wordsFor(mode))}`, takenNames);
  const [name, isBare] = [nameOf(type), type === classNode(type.prototype)];
  const stated = isBare && givenSchemaOf(type).name;
  if (stated) return stated;
  // `getSchemaPath` gives a class's own name, and a namesake may belong to another document.
  if (isBare && (!writesFields(type) || (!isArgument && name === modelOf(type).schemaName))) return name;
  for (const argument of classesAmong(type.args)) componentName(componentOf(argument), true);
  return freeName(takenNames.has(name) ? nameOf(type, detailsOf) : name, takenNames);
}

/** The first component to want a name gets it. The first call settles it, since Swagger keeps what it is told. */
export function componentName(component: Component, isArgument: boolean = false): string {
  const name = remember(names, component, (): string => newName(component, isArgument));
  takenNames.add(name);
  return name;
}
