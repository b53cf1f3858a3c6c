// Chooses the engine for a test file, and checks at its start and after each test that it is the one that runs.
import { configure, Json, marshal, unmarshal } from 'classwire';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

export const engine = process.env.ENGINE;
configure({ jit: engine === 'generated', jitThreshold: 0 });

function makeCheck() {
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
  return () => {
    unmarshal(marshal(new Probe()), Probe);
    const engines = stacks.splice(0).map((stack) => (/(write|read)Generated/.test(stack) ? 'generated' : 'table'));
    expect(engines).toEqual([engine, engine]);
  };
}

// `configure` drops what is compiled, so one class shows each change of it. A new class shows a refusal to make code.
const check = makeCheck();
beforeAll(check);
afterEach(check);
afterAll(makeCheck());
