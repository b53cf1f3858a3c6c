// Under `keys: 'properties'`, the input is what a form library holds: the values of properties, or those of inputs.

import { registeredReader } from '../../registry/dispatch/custom.js';
import type { FieldModel } from '../../registry/fields/field-model.js';
import { attempt } from '../../registry/support/attempt.js';
import {
  type CodecNode,
  isEnveloped,
  type TypeNode,
  withoutLazy,
  withoutNull,
} from '../../registry/types/type-node.js';
import { isNumberLiteral } from '../../wire/numbers/number-literal.js';
import { builtInTag } from '../../wire/text/platform.js';
import { wireKinds } from '../kinds/wire-kinds.js';
import type { Run } from '../read/run.js';
import { asLiteral } from '../read/scalars.js';
import { isBlankValue, keepsBlank } from '../rules/blanks.js';
import { Held, Live, Misfit } from './given.js';

const NO_TEXT = new Misfit('string', 'This text could be misread. Convert it to the value of the property.');

/** `'20'` in an input means 20, whatever the codec's wire has for that. */
function ofNumberText(text: string, codec: CodecNode, { context, coerces }: Run): unknown {
  const encoded = (): unknown => {
    const wire = codec.encode(Number(text), context);
    return typeof codec.decode(wire, context) === 'number' ? new Held(wire, codec.wire) : undefined;
  };
  return (coerces && isNumberLiteral(asLiteral(text)) ? attempt(encoded) : undefined) ?? NO_TEXT;
}

/** Gives the wire form of a decoded value, and any other value as it is. An input element gives text for any type. */
export function onWire(value: unknown, declared: TypeNode, run: Run): unknown {
  const type = withoutNull(withoutLazy(declared));
  const isText = typeof value === 'string';
  const codec = type.kind === 'class' && isText ? registeredReader(type.prototype)?.node() : type;
  if (codec?.kind !== 'codec' || isEnveloped(codec) || value === null || value instanceof Held || value instanceof Live)
    return value;
  const encoded = (): unknown => {
    const wire = codec.encode(value, run.context);
    // One that `decode` refuses is left for reading to report.
    const [back] = attempt((): [unknown] => [codec.decode(wire, run.context)]) ?? [isText ? undefined : value];
    const isDecoded = wire !== undefined && (isText ? back === value : typeof back === typeof value);
    return isDecoded ? new Held(wire, codec.wire) : undefined;
  };
  const isMisread = isText && !wireKinds(codec.wire).includes('string');
  return attempt(encoded) ?? (isMisread ? ofNumberText(value, codec, run) : value);
}

/** A file input has a list, whatever the field takes. */
function chosenIn(input: unknown, { type }: FieldModel): unknown {
  if (builtInTag(input) !== 'FileList') return input;
  const files = Array.from(input as ArrayLike<unknown>);
  return files.length > 1 || withoutNull(type).kind === 'list' ? files : files[0];
}

/** Under `coerce`, a blank is what it is to `fromForm`. An empty number input has the value NaN. */
export function valueOfInput(input: unknown, field: FieldModel, { coerces }: Run): unknown {
  const value = chosenIn(input, field);
  const own = value instanceof Held ? value.value : value;
  if (!coerces) return value;
  const isNone = Number.isNaN(own) || (isBlankValue(own) && !(typeof own === 'string' && keepsBlank(field.type)));
  if (!isNone) return value;
  return field.isNullable() ? null : undefined;
}
