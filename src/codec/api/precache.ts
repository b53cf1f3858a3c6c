import { resolveCallType } from '../../registry/declared-types/resolve-type.js';
import { builtInOf, isPlain, prototypeOf } from '../../registry/dispatch/rules.js';
import { invalidate } from '../../registry/support/revision.js';
import { ANY } from '../../registry/types/built-ins.js';
import { classNode } from '../../registry/types/type-node.js';
import type { TypeSpec } from '../../registry/types/type-spec.js';
import { compileAll } from '../calls/compile-all.js';
import { planFor } from '../calls/write-call.js';
import { Flags } from '../settings/flags.js';

function contentOf(value: object): Iterable<unknown> | undefined {
  if (isPlain(value)) return Object.values(value);
  const builtIn = builtInOf(value);
  if (builtIn === undefined) return undefined;
  const isCollection = builtIn === Array.prototype || builtIn === Set.prototype || builtIn === Map.prototype;
  return isCollection ? (value as Set<unknown>).values() : [];
}

/** Compiles the class of a value ahead of its first use, or the classes found in a plain object or collection. */
export function marshalPrecache(value: unknown, flags: number = Flags.EncodeStandard): void {
  const plan = planFor(flags, {});
  plan.encoder(ANY, flags);
  // A Set visits what is added to it on the way, and each object once.
  const found = new Set([value]);
  for (const item of found) {
    if (typeof item !== 'object' || item === null) continue;
    const content = contentOf(item);
    if (content === undefined) compileAll(classNode(prototypeOf(item)), plan);
    else for (const inner of content) if (typeof inner === 'object') found.add(inner);
  }
}

/** Compiles a type ahead of its first use, for calls with the `type` option and without. */
export function marshalPrecacheFor(type: TypeSpec, flags: number = Flags.EncodeStandard): void {
  for (const options of [{}, { type }]) compileAll(resolveCallType(type), planFor(flags, options));
}

/** Drops all that has been compiled. Declarations and registered encoders stay. */
export function resetEncodersCache(): void {
  invalidate();
}
