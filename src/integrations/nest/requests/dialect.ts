// Where a request is read differently from another document, so that a handler gets what it got before `@Json`.

import { HttpException } from '@nestjs/common';
import type { ClassTransformOptions } from 'class-transformer';
import { brought } from '../../../codec/read/brought.js';
import { AS_USUAL, type Dialect } from '../../../codec/read/dialect.js';
import { decodeInDialect } from '../../../codec/read/fields.js';
import type { UnmarshalOptions } from '../../../codec/read/options.js';
import { CORRECT_IT, noTypeAdvice } from '../../../codec/read/type-advice.js';
import { placeOf } from '../../../codec/rules/place.js';
import { DefinitionError } from '../../../errors/errors.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { remember } from '../../../registry/support/memo.js';
import { perRevision } from '../../../registry/support/revision.js';
import {
  innerTypes,
  isByValue,
  type TypeNode,
  takesNull,
  type UntypedNode,
  withoutNull,
} from '../../../registry/types/type-node.js';
import { fitsDouble, isNumberLiteral } from '../../../wire/numbers/number-literal.js';
import { bridgedStorage } from '../../class-transformer/bridge.js';
import type { Storage } from '../../class-transformer/metadata.js';
import { Transformation } from '../../class-transformer/transformation.js';
import { isMessageException } from '../internals/message-errors.js';
import { hasOwnRules, isMakeable, rulesOn } from './classes.js';
import { holdsScalars } from './misfits.js';

function takesEmptyText(type: TypeNode): boolean {
  if (type.kind === 'enum') return type.values.includes('');
  if (type.kind === 'oneOf' || type.kind === 'nullable') return innerTypes(type).some(takesEmptyText);
  return type.kind === 'string' || isByValue(type) || type.kind === 'raw';
}

const NAIVE_TIME = /^\d{4}-\d\d-(\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?$/;

/** Milliseconds, or a local time. */
function convertedDate(scalar: unknown, naiveDates: unknown): unknown {
  const day = typeof scalar === 'string' && naiveDates === undefined ? NAIVE_TIME.exec(scalar)?.[1] : undefined;
  if (day === undefined && !Number.isInteger(scalar)) return AS_USUAL;
  const date = new Date(scalar as string);
  const isSound = day === undefined ? !Number.isNaN(date.getTime()) : date.getDate() === Number(day);
  return isSound ? date : AS_USUAL;
}

/** What class-transformer makes of a scalar of another kind, where that loses nothing. */
function converted(type: TypeNode, scalar: unknown, { naiveDates }: UnmarshalOptions): unknown {
  if (type.kind === 'string') return typeof scalar === 'string' ? AS_USUAL : String(scalar);
  if (type.kind === 'date' && type.form === 'dateTime') return convertedDate(scalar, naiveDates);
  if (typeof scalar !== 'string') return AS_USUAL;
  if (type.kind === 'boolean') return scalar === 'true' || scalar === 'false' ? scalar === 'true' : AS_USUAL;
  const isNumber = type.kind === 'number' && type.range === undefined && isNumberLiteral(scalar) && fitsDouble(scalar);
  return isNumber ? Number(scalar) : AS_USUAL;
}

function hasTypeDecorator({ declaredOn, property }: FieldModel): boolean {
  return declaredOn !== undefined && bridgedStorage()?.findTypeMetadata(declaredOn.constructor, property) !== undefined;
}

type Maker = ReturnType<Dialect['makerOf']>;
const makers = perRevision((): WeakMap<object, [Maker]> => new WeakMap());

function findMaker(prototype: object): [Maker] {
  const make = (plain: object, options: UnmarshalOptions): unknown =>
    Transformation.forReading(bridgedStorage() as Storage, options).readPart(plain, { type: prototype.constructor });
  return [isMakeable(prototype) ? make : undefined];
}

export class RequestDialect implements Dialect {
  readonly refusesOtherCase: boolean;
  readonly foreignOptions: ClassTransformOptions;
  readonly #options: UnmarshalOptions;
  readonly #isText: boolean;

  constructor(options: UnmarshalOptions, isText: boolean, foreignOptions: ClassTransformOptions) {
    brought.decodeInDialect = decodeInDialect;
    this.refusesOtherCase = options.caseSensitive === undefined;
    this.foreignOptions = foreignOptions;
    this.#options = options;
    this.#isText = isText;
  }

  scalarIn(field: FieldModel, scalar: unknown): unknown {
    if (field.tag !== undefined) return AS_USUAL;
    if (scalar === null) return this.#keepsNull(field) ? null : AS_USUAL;
    const { enableImplicitConversion } = this.foreignOptions;
    if (scalar === '' && (this.#isText || enableImplicitConversion) && !takesEmptyText(field.type)) {
      return field.required ? AS_USUAL : undefined;
    }
    const value = converted(withoutNull(field.type), scalar, this.#options);
    return value !== AS_USUAL && (enableImplicitConversion || hasTypeDecorator(field)) ? value : AS_USUAL;
  }

  /** A blank has never cleared an optional field of a request, and is a value of a required list of strings or codec. */
  blankIn(field: FieldModel): 'absent' | 'text' | undefined {
    if (!field.required) return 'absent';
    const type = withoutNull(field.type);
    const isText = type.kind !== 'string' && placeOf([type.kind === 'list' ? type.item : type]).has('string');
    return isText ? 'text' : undefined;
  }

  /** A `null` that is not kept here is an error, or a value of the field's own type. It is never dropped. */
  #keepsNull(field: FieldModel): boolean {
    const { strict, partial } = this.#options;
    if (strict || takesNull(field.type) || hasOwnRules(field) || field.isChecked) return false;
    return partial ? rulesOn(field.declaredOn, field.property).length > 0 : !field.required;
  }

  makerOf(prototype: object): Maker {
    return remember(makers(), prototype, findMaker)[0];
  }

  adviceFor(type: UntypedNode): string {
    if (holdsScalars(type)) return CORRECT_IT;
    throw new DefinitionError(noTypeAdvice(type));
  }

  passesOn(thrown: unknown, isSecret: boolean): boolean {
    return !isSecret || thrown instanceof HttpException || isMessageException(thrown);
  }
}
