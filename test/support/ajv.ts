import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

export const TARGETS = ['draft-2020-12', 'draft-07', 'openapi-3.0'];

export function ajvFor(target, options = {}) {
  const ajv = new (target === 'draft-2020-12' ? Ajv2020 : Ajv)({
    strict: true,
    strictTuples: false,
    ownProperties: true,
    ...options,
  });
  return addFormats(ajv).addKeyword('example');
}
