import { Json, JsonClass, jsonSchema, marshalToString, schemaOf, t, unmarshal } from 'classwire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ajvFor, TARGETS } from '../../support/ajv.js';
import { samples } from '../../support/arbitraries.js';
import { box, make } from '../../support/helpers.js';
import { mutated, mutations } from '../../support/mutations.js';
import { runs } from '../../support/runs.js';

const validators = TARGETS.map((target) => [target, ajvFor(target)]);
const compile = (type, options) => new Map(validators).get(options.target).compile(jsonSchema(type, options));

describe.each(TARGETS)('%s', (target) => {
  test('Ajv accepts what marshal writes, and unmarshal what the input schema describes', () => {
    let accepted = 0;
    fc.assert(
      fc.property(samples, fc.array(mutations, { minLength: 10 }), ({ type, instances }, changes) => {
        const isOutput = compile(type, { target, direction: 'output' });
        const isInput = compile(type, { target, direction: 'input' });
        // Without references, a recursion has to end in a schema that takes anything.
        const isExact = target !== 'openapi-3.0' || !JSON.stringify(jsonSchema(type)).includes('Recursive_');
        for (const instance of instances) {
          const written = JSON.parse(marshalToString(instance));
          expect(isOutput(written), JSON.stringify(isOutput.errors)).toBe(true);
          for (const document of [written, ...changes.map((change) => mutated(written, change))]) {
            const json = JSON.stringify(document) ?? 'null';
            if (!isExact || !isInput(JSON.parse(json))) continue;
            accepted++;
            expect(unmarshal(json, type)).toBeInstanceOf(type);
          }
        }
      }),
      { seed: 1, numRuns: runs(80) },
    );
    expect(accepted).toBeGreaterThan(runs(300));
  });

  test('a recursive, generic class with notes', () => {
    class Tree {
      @Json({ type: t.param(0), required: true, example: 1 }) value!: unknown;
      @Json({ type: () => t.generic(Tree, t.param(0)), nullable: true, description: 'Next' }) next?: Tree;
      @Json({ type: () => t.generic(Tree, String), deprecated: true }) label?: Tree;
    }
    const isTree = compile(t.generic(Tree, t.int), { target, direction: 'input' });
    expect(isTree({ value: 1, next: { value: 2, next: null, label: { value: 'a' } } })).toBe(true);
    expect(isTree({ value: 1, next: { value: 'a' } })).toBe(false);
    expect(isTree({ value: 1, label: {} })).toBe(false);
  });
});

test('a quoted integer is described with its exact range', () => {
  const isInt16 = compile(box(t.int16, { asString: true }), { target: 'draft-07', direction: 'output' });
  const range = Array.from({ length: 80_001 }, (_, index) => index - 40_000);
  const accepted = range.filter((value) => isInt16({ v: String(value) }));
  expect([accepted[0], accepted.at(-1), accepted.length]).toEqual([-32768, 32767, 65536]);
});

@JsonClass({ name: 'Place' })
class Address {
  @Json() city = '';
}
@JsonClass({ naming: 'snake_case', disallowUnknownFields: true })
class User {
  @Json({ type: t.uint8, readOnly: true, required: true }) userId = 0;
  @Json({ writeOnly: true, required: true, aliases: ['pw'] }) password = '';
  @Json({ groups: ['admin'] }) notes = '';
  @Json({ type: [Address], description: 'Homes' }) homeList = [];
}

test('each direction and view has its own fields', () => {
  const $defs = { Place: { type: 'object', properties: { city: { type: 'string' } } } };
  const home_list = { type: 'array', items: { $ref: '#/$defs/Place' }, description: 'Homes' };
  const password = { type: 'string', writeOnly: true };
  expect(jsonSchema(User, { groups: ['admin'] })).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      user_id: { type: 'integer', minimum: 0, maximum: 255, readOnly: true },
      notes: { type: 'string' },
      home_list,
    },
    required: ['user_id'],
    $defs,
  });
  expect(jsonSchema(User, { direction: 'input', target: 'openapi-3.0' })).toEqual({
    type: 'object',
    properties: { password, pw: password, home_list: { ...home_list, items: $defs.Place } },
    required: ['password'],
    additionalProperties: false,
  });
});

test('schemaOf validates, lists issues by path, and converts', () => {
  const standard = schemaOf(User)['~standard'];
  expect(standard.validate({ pw: 'a' })).toStrictEqual({ value: make(User, { password: 'a' }) });
  expect(standard.validate({ pw: 'a', home_list: [{ city: 1 }], 'a "b"': 1 }).issues).toEqual([
    { code: 'type', path: ['home_list', 0, 'city'], message: expect.stringMatching(/^Expected string/) },
    { code: 'unknown_key', path: ['a "b"'], message: expect.stringMatching(/^User has no field/) },
  ]);
  expect(standard.validate(undefined).issues).toHaveLength(1);
  expect(standard.jsonSchema.input({ target: 'draft-07' })).toEqual(
    jsonSchema(User, { direction: 'input', target: 'draft-07' }),
  );
  expect(() => standard.jsonSchema.output({ target: 'draft-04' })).toThrow(/target/);
});
