// How a field or a class is written in a query.

import { wireKinds } from '../../../codec/kinds/wire-kinds.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { isOuter, type Outer } from '../../../registry/fields/paths.js';
import { type TypeNode, withoutNull } from '../../../registry/types/type-node.js';
import * as swagger from '../../swagger/metadata.js';
import type { Input } from '../requests/inputs.js';
import { split } from './notes.js';

const DEEP: swagger.Notes = { style: 'deepObject', explode: true };
/** OpenAPI has no style for any other separator. */
const STYLES = new Map([
  [',', 'form'],
  [' ', 'spaceDelimited'],
  ['|', 'pipeDelimited'],
]);

function isObject(type: TypeNode): boolean {
  return wireKinds(withoutNull(type)).join() === 'object';
}

/** Nothing where OpenAPI's default is right. */
export function styleOf(entry: FieldModel | Outer): swagger.Notes | undefined {
  if (isOuter(entry)) return DEEP;
  const type = entry.intake?.type ?? entry.type;
  const style = STYLES.get(entry.options.separator ?? '');
  if (style !== undefined && wireKinds(type).includes('array')) return { style, explode: false };
  return isObject(type) ? DEEP : undefined;
}

/** The metadata of a property that is a parameter of a query. It is the same object where nothing differs. */
export function asParameter(notes: swagger.Notes, style: swagger.Notes | undefined): swagger.Notes {
  // A parameter is input, and OpenAPI has no such flags for it.
  let input = notes.writeOnly ? split(notes, ['readOnly', 'writeOnly'])[1] : notes;
  if (style !== undefined && input.style === undefined) input = { ...style, ...input };
  if ((input.multipleOf ?? input.discriminator) === undefined || typeof input.type !== 'string') return input;
  // The Swagger of Nest 10 would leave these keywords outside the schema.
  const [own, { type, ...schema }] = split(input, [
    'name',
    'required',
    'description',
    'deprecated',
    'style',
    'explode',
  ]);
  return { ...own, type, schema: type === '' ? schema : { type, ...schema } };
}

/** For an object under one key, as in `@Query('near') near: Point`. Swagger merges this with what it finds itself. */
export function styleKeyedQuery({ handler: { method }, parameter, claim, types }: Input): void {
  const { type, data: name, metatype } = parameter;
  if (type !== 'query' || !name || claim === undefined || !types.some(isObject)) return;
  const all: swagger.Notes[] = Reflect.getMetadata(swagger.PARAMETERS, method) ?? [];
  const given = all.find((notes: swagger.Notes): boolean => notes.in === 'query' && notes.name === name);
  // Swagger lists no parameter of which it knows no type.
  if (given === undefined ? metatype === Object : (given.style ?? given.content) !== undefined) return;
  const others = all.filter((notes: swagger.Notes): boolean => notes !== given);
  Reflect.defineMetadata(swagger.PARAMETERS, [...others, { in: 'query', name, ...DEEP, ...given }], method);
}
