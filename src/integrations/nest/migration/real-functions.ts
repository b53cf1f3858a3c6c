// The functions of the real class-transformer know nothing of `@Json`. Where the application calls them itself, outside
// a pipe or an interceptor, that cannot be seen at start-up. It is reported the first time that it matters.
import type { ClassTransformOptions } from 'class-transformer';
import { asChosenView } from '../../../codec/api/wire-form.js';
import { isByFields, propertiesOf, settled, UNDECLARED, visibleProperty } from '../../../codec/plain/visible.js';
import { prototypeOf, writeRuleOf } from '../../../registry/dispatch/rules.js';
import { viewOf } from '../../../registry/fields/view.js';
import { modelOf } from '../../../registry/model/model.js';
import { attempt } from '../../../registry/support/attempt.js';
import { bridgedRules } from '../../class-transformer/encoder.js';
import { type Direction, TO_INSTANCE, TO_PLAIN } from '../../class-transformer/metadata.js';
import { isObject } from '../../class-transformer/target.js';
import { hasOwnRule } from '../responses/rules.js';
import { someObject } from '../walk.js';
import { warnOnce } from './warn.js';

const ADVICE = "It knows nothing of @Json. Import it from 'classwire/class-transformer'.";

function problemOf(
  direction: Direction,
  value: object,
  result: object,
  options: ClassTransformOptions,
): string | undefined {
  const at = settled(UNDECLARED, direction === TO_PLAIN ? value : result);
  if (at === undefined || !isByFields(at)) return undefined;
  const model = modelOf(at.type);
  if (model.knownProperties !== undefined) return undefined;
  const properties = propertiesOf(model);
  if (direction === TO_PLAIN) {
    const view = viewOf(options);
    const key = Object.keys(result).find(
      (own: string): boolean => own in value && visibleProperty(at, value, own, view) === undefined,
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
  // The package has applied its own decorators, for the options that the application chose.
  const isOwnView = direction === TO_PLAIN && (options.groups ?? options.version) !== undefined;
  if (isOwnView && bridgedRules.has(writeRuleOf(prototypeOf(value))) && !someObject(value, hasOwnRule))
    asChosenView(result);
  const problem = isObject(result) && attempt((): string | undefined => problemOf(direction, value, result, options));
  if (problem) warnOnce([problem]);
}
