// Takes the place of types.ts in the build for Node, where nothing is left out and programs may add to `t`.
import * as members from './t.js';

export const t: typeof members = { ...members };
