// The functions of the real class-transformer know nothing of `@Json`. Where the application calls them itself, outside
// a pipe or an interceptor, that cannot be seen at start-up. It is reported the first time that it matters.
import type { ClassTransformOptions } from 'class-transformer';
import { attempt } from '../../../registry/attempt.js';
import type { ClassModel } from '../../../registry/model.js';
import { viewOf } from '../../../registry/view.js';
import { type Direction, TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import { fieldsModelOf, propertiesOf, showsAny } from '../responses/by-property.js';
import { warnOnce } from './warn.js';

const ADVICE = "It knows nothing of @Json. Import it from 'classwire/class-transformer'.";

function problemOf(
  direction: Direction,
  value: object,
  result: object,
  options: ClassTransformOptions,
): string | undefined {
  const model: ClassModel | undefined = fieldsModelOf(direction === TO_PLAIN ? value : result);
  if (model === undefined || model.knownProperties !== undefined) return undefined;
  const properties = propertiesOf(model);
  if (direction === TO_PLAIN) {
    const view = viewOf(options);
    const key = Object.keys(result).find(
      (own: string): boolean => own in value && !showsAny(properties.get(own) ?? [], view),
    );
    return (
      key && `class-transformer's instanceToPlain has copied ${model.name}.${key}, which the class hides. ${ADVICE}`
    );
  }
  if (direction !== TO_INSTANCE || !(options.excludeExtraneousValues || options.strategy === 'excludeAll'))
    return undefined;
  const isLost = (own: PropertyKey): boolean =>
    Boolean(properties.get(own)?.length) &&
    Reflect.get(value, own) !== undefined &&
    Reflect.get(result, own) === undefined;
  const key = [...properties.keys()].find(isLost);
  return key === undefined
    ? undefined
    : `class-transformer's plainToInstance has left out ${model.name}.${String(key)}. ${ADVICE}`;
}

export function witnessRealFunctions(
  direction: Direction,
  value: object,
  result: unknown,
  options: ClassTransformOptions,
): void {
  const problem = isObject(result) && attempt((): string | undefined => problemOf(direction, value, result, options));
  if (problem) warnOnce([problem]);
}
