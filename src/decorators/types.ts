/** The types that no class stands for. */
export * as t from './t.js';
