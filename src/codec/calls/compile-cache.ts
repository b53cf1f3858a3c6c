import type { TypeNode } from '../../registry/types/type-node.js';

/** What a plan has compiled, by type and variant. Classes are held weakly. */
export class CompileCache {
  #entries = new WeakMap<TypeNode, unknown[]>();

  find<T>(type: TypeNode, variant: number): T | undefined {
    return this.#entries.get(type)?.[variant] as T | undefined;
  }

  /**
   * A type that refers to itself finds its own entry between `make` and `fill`. If either fails, other
   * entries may hold the unfinished one, so all of them go.
   */
  add<T>(type: TypeNode, variant: number, make: () => T, fill?: (entry: T) => void): T {
    try {
      const entry = make();
      const variants = this.#entries.get(type) ?? [];
      variants[variant] = entry;
      this.#entries.set(type, variants);
      fill?.(entry);
      return entry;
    } catch (error) {
      this.#entries = new WeakMap();
      throw error;
    }
  }
}
