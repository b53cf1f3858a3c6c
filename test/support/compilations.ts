import { vi } from 'vitest';

/** How many functions a job generates. With the table engine that is none, so tests count something else beside it. */
export async function generatedBy(job) {
  let count = 0;
  const construct = (target, args) => {
    count++;
    return new target(...args);
  };
  vi.stubGlobal('Function', new Proxy(Function, { construct }));
  try {
    await job();
    return count;
  } finally {
    vi.unstubAllGlobals();
  }
}
