// Temporal's classes, from the runtime or from any polyfill. The standard gives each a tag, which minifiers leave alone.
import { intern, type TemporalNode } from './type-node.js';

const TAG = /^Temporal\.(Instant|PlainDate|PlainDateTime|PlainTime|ZonedDateTime|Duration)$/;

/** The type of one of these classes, but not of a subclass. */
export function temporalType(prototype: object): TemporalNode | undefined {
  const tag: unknown = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  const name = typeof tag === 'string' ? (TAG.exec(tag)?.[1] as TemporalNode['name'] | undefined) : undefined;
  const type = name && (prototype.constructor as Partial<TemporalNode['class']> | undefined);
  if (name === undefined || typeof type?.from !== 'function') return undefined;
  return intern([prototype, 'temporal'], {
    kind: 'temporal',
    name,
    class: type as TemporalNode['class'],
    builtIn: prototype,
  });
}

/** Whether a built-in class is the type's own, or the same class of another implementation. */
export function isSameTemporal({ name }: TemporalNode, builtIn: object | undefined): boolean {
  return builtIn !== undefined && temporalType(builtIn)?.name === name;
}
