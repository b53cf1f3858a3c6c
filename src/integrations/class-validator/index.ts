export * from 'class-validator';
export { validate, validateOrReject, validateSync } from './functions.js';
