// Chooses the engine for a test file, and checks before and after each test that it is the one that runs.
import { configure, Json, marshal, unmarshal } from 'classwire';
import { afterEach, beforeEach, expect } from 'vitest';

export const engine = process.env.ENGINE;
configure({ jit: engine === 'generated' });

export function enginesInUse() {
  const stacks = [];
  class Probe {
    @Json({ type: Number })
    get value() {
      stacks.push(new Error().stack);
      return 1;
    }
    set value(_) {
      stacks.push(new Error().stack);
    }
  }
  unmarshal(marshal(new Probe()), Probe);
  return stacks.map((stack) => (/(write|read)Generated/.test(stack) ? 'generated' : 'table'));
}

const check = () => expect(enginesInUse()).toEqual([engine, engine]);
beforeEach(check);
afterEach(check);
