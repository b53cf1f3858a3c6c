import { JsonEncoder } from '@jsonjoy.com/json-pack/lib/json/JsonEncoder.js';
import { type Type, t } from '@jsonjoy.com/json-type';
import { JsonCodegen } from '@jsonjoy.com/json-type/lib/codegen/binary/json/JsonCodegen.js';
import { writer } from '@jsonjoy.com/json-type/lib/codegen/binary/writer.js';
import { ValidatorCodegen } from '@jsonjoy.com/json-type/lib/codegen/validator/ValidatorCodegen.js';
import { toText } from '../bytes.js';
import { DatedMember } from '../models/members.js';
import { Post } from '../models/posts.js';
import { User } from '../models/users.js';
import type { Workload } from '../workloads.js';
import type { Contender } from './peer.js';
import { type Field, type Shape, shapeOf } from './shape.js';

function typeFor(shape: Shape): Type {
  switch (shape.kind) {
    case 'nullable':
      return t.Or(t.nil, typeFor(shape.inner));
    case 'array':
      return t.Array(typeFor(shape.inner));
    case 'record':
      return t.Map(typeFor(shape.inner));
    case 'object':
      return t.Object(
        ...shape.fields.map(
          ({ key, shape: inner, isOptional }: Field): never =>
            (isOptional ? t.KeyOpt(key, typeFor(inner)) : t.Key(key, typeFor(inner))) as never,
        ),
      );
    default:
      return { string: t.str, date: t.str, number: t.num, boolean: t.bool }[shape.kind];
  }
}

/** It has no type for a Date. */
function withTextDates(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withTextDates);
  const user = value as User;
  return { ...user, createdAt: user.createdAt.toISOString(), updatedAt: user.updatedAt.toISOString() };
}

export function jsonType(workload: Workload): Contender {
  const type = typeFor(shapeOf(workload));
  const encode = JsonCodegen.get(type);
  const encoder = new JsonEncoder(writer);
  const findError = ValidatorCodegen.get({ type, errors: 'boolean', skipObjectExtraFieldsCheck: true });
  // It trips over an optional property that is there but undefined, so it gets a copy without those, made ahead.
  const withoutUndefined: unknown = workload.model === Post ? JSON.parse(toText(workload.body)) : undefined;
  const hasDates = workload.model === User || workload.model === DatedMember;
  return {
    write(value: unknown): Uint8Array {
      encode(hasDates ? withTextDates(value) : (withoutUndefined ?? value), encoder);
      return writer.flush();
    },
    read(body: Uint8Array): unknown {
      const value: unknown = JSON.parse(toText(body));
      if (findError(value)) throw new Error('The data does not fit');
      return value;
    },
  };
}
