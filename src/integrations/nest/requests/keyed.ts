// `@Query('near')` takes one key. A parser that leaves keys whole has its parts beside it, as in `near[lat]`.

import { firstStep } from '../../../codec/form/keys.js';
import { shapeOfType } from '../../../codec/form/shapes.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { argumentsInHand } from '../internals/interceptors-consumer.js';
import type { Chain } from '../internals/pipes-consumer.js';
import { isFormRequest } from '../internals/platform.js';
import type { Claim } from './read.js';

/** The chain, with those parts in its value. */
export function withInnerKeys(chain: Chain, { type, transport }: Claim): Chain {
  const { value, metadata } = chain;
  const { data: name, type: source } = metadata;
  if (!name || transport !== 'http') return chain;
  const request = argumentsInHand()?.[0];
  if (source !== 'query' && !(source === 'body' && isFormRequest(request))) return chain;
  const { takesList, takesObject, isByValue } = shapeOfType(resolveCallType(type));
  const partOf = ([key, sent]: [string, unknown]): [string, unknown][] => {
    if (!key.startsWith(`${name}[`) && !key.startsWith(`${name}.`)) return [];
    const [step, rest] = firstStep(key.slice(name.length));
    return [[(step || '[]') + rest, sent]];
  };
  const parts =
    (takesList || takesObject) && !isByValue ? Object.entries(Object(request)[source] ?? {}).flatMap(partOf) : [];
  if (parts.length === 0) return chain;
  const all: Record<string, unknown> = Object.fromEntries(parts);
  if (value !== undefined && !isBareRecord(value)) all['[]'] = [value, all['[]'] ?? []].flat();
  return { ...chain, value: isBareRecord(value) ? { ...(value as object), ...all } : all };
}
