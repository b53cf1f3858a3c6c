import type { TypeNode } from '../../registry/types/type-node.js';

/** What a plan has compiled, by type and variant. Classes are held weakly. */
export class CompileCache {
  readonly #entries = new WeakMap<TypeNode, unknown[]>();

  find<T>(type: TypeNode, variant: number): T | undefined {
    return this.#entries.get(type)?.[variant] as T | undefined;
  }

  add<T>(type: TypeNode, variant: number, entry: T): T {
    const variants = this.#entries.get(type) ?? [];
    variants[variant] = entry;
    this.#entries.set(type, variants);
    return entry;
  }
}
