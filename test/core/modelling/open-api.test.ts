import { defineClass, Json, jsonSchema, openApiSchemas, schemaOf, t } from 'classwire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ajvFor } from '../../support/ajv.js';
import { box } from '../../support/helpers.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const target = 'openapi-3.0';

class Tag {
  @Json() label: string;
}
class Owner {
  @Json({ type: t.int64, readOnly: true, required: true }) id: bigint;
  @Json({ writeOnly: true, required: true, aliases: ['pw'] }) password: string;
  @Json({ groups: ['admin'] }) notes: string;
  @Json({ since: 2 }) tag: Tag;
}
class Team {
  @Json() owner: Owner;
}
class Folder {
  @Json() team: Team;
  @Json({ type: () => [Folder] }) children: Folder[];
}

test('the given names are used, a class with one form is one component, and other forms have their own', () => {
  const schemas = openApiSchemas({ Dir: Folder, NewDir: { type: Folder, direction: 'input' }, Dirs: [Folder] }, '3.1');
  expect(Object.keys(schemas).sort()).toEqual(
    ['Dir', 'NewDir', 'Dirs', 'Tag', 'Team_input', 'Team_output', 'Owner_input', 'Owner_output'].sort(),
  );
  expect(schemas.Dirs).toEqual({ type: 'array', items: ref('Dir') });
  expect(schemas.NewDir.properties).toEqual({
    team: ref('Team_input'),
    children: { type: 'array', items: ref('NewDir') },
  });
  expect(Object.keys(schemas.Owner_output.properties)).toEqual(['id', 'tag']);
});

test('two classes with one name stay apart, and neither takes a name that was given', () => {
  const [A, B] = [box(String), box(Boolean)];
  const schemas = openApiSchemas({ Pair: t.tuple(A, B), Box: Tag }, '3.1');
  expect(schemas.Pair.prefixItems).toEqual([ref('Box2'), ref('Box3')]);
  expect([schemas.Box2.properties.v, schemas.Box3.properties.v]).toEqual([{ type: 'string' }, { type: 'boolean' }]);
  expect(openApiSchemas({ Pair: t.tuple(A, B), A, B }, '3.1').Pair.prefixItems).toEqual([ref('A'), ref('B')]);
});

test('a Standard Schema stands for its side of the wire', () => {
  const types = { Text: Owner, Out: schemaOf(Owner, { direction: 'output' }), In: schemaOf(Owner, { strict: true }) };
  const { Text, Out, In } = openApiSchemas(types, '3.0');
  expect([Text.properties.id.type, Out.properties.id.type]).toEqual(['integer', 'string']);
  expect(In).toMatchObject({ required: ['password'], additionalProperties: false });
});

test('among the definitions of all Standard Schemas, one name has one meaning', () => {
  const flag = fc.boolean();
  const options = fc.record(
    {
      direction: fc.constantFrom('input', 'output'),
      groups: fc.subarray(['admin', 'other']),
      version: fc.constantFrom(1, 2),
      ...{ partial: flag, strict: flag, disallowUnknownFields: flag },
    },
    { requiredKeys: [] },
  );
  const seen = {};
  for (const given of fc.sample(options, { seed: 1, numRuns: 200 })) {
    for (const convert of Object.values(schemaOf([Folder], given)['~standard'].jsonSchema)) {
      for (const [name, schema] of Object.entries(convert({ target }).$defs)) {
        seen[name] ??= schema;
        expect(schema, name).toEqual(seen[name]);
      }
    }
  }
  expect(Object.keys(seen)).toEqual(expect.arrayContaining(['Tag', 'Owner_input_partial', 'Owner_output_admin']));
  expect(Object.keys(seen).filter((name) => /^Tag_.*(partial|admin|v\d)/.test(name))).toEqual([]);
});

test('for 3.0, jsonSchema spells classes out, and a class inside itself is any object with its tag', () => {
  const Leaf = box(String);
  const Branch = defineClass(class Branch {}, { parts: { type: () => [Part] } });
  const Other = defineClass(class Other {}, { parts: { type: () => [Part] } });
  const Part = t.union('kind', { leaf: Leaf, branch: Branch, other: Other });
  const schema = jsonSchema(Part, { target });
  expect(JSON.stringify(schema)).not.toContain('$');
  const isPart = ajvFor(target).compile(schema);
  const inside = (kind, part) => ({ kind, parts: [part] });
  expect(isPart(inside('branch', inside('other', inside('branch', { kind: 'leaf', v: '' }))))).toBe(true);
  expect(isPart(inside('branch', inside('other', { kind: 'leaf', v: 1 })))).toBe(false);
  expect(isPart(inside('branch', { kind: 'unknown' }))).toBe(false);
});

test('classes that all refer to one another give a schema of a bounded size, with each of the first level', () => {
  const classes = Array.from({ length: 20 }, () => class Entity {});
  const fields = Object.fromEntries(classes.map((type, index) => [`to${index}`, { type }]));
  for (const type of classes) defineClass(type, fields);
  const schema = jsonSchema(classes[0], { target });
  expect(JSON.stringify(schema).length).toBeLessThan(2_000_000);
  expect(Object.keys(schema.properties.to19.properties)).toHaveLength(20);
});

test('jsonSchema takes the options of reading', () => {
  const schema = jsonSchema(Owner, { direction: 'input', partial: true, disallowUnknownFields: true });
  expect([schema.required, schema.additionalProperties]).toEqual([undefined, false]);
  expect(jsonSchema(Owner, { partial: true, strict: true })).toEqual(jsonSchema(Owner));
});

test('wrong arguments are explained', () => {
  expect(() => openApiSchemas({ 'a b': Tag }, '3.0')).toThrow(/no component named "a b"/);
  expect(() => openApiSchemas([Tag], '3.0')).toThrow(/by their names/);
  expect(() => openApiSchemas({ Tag })).toThrow(/must be '3.0' or '3.1'/);
  expect(() => openApiSchemas({ Tag: {} }, '3.0')).toThrow(/Expected a type/);
});

test('the forms of a generic class have names of their own, also in separate Standard Schemas', () => {
  const Page = defineClass(class Page {}, { items: { type: [t.param(0)] } });
  const types = [Date, t.localDate, t.unixSeconds, Number, t.int, t.uint8, t.enum(['a']), t.enum(['b'])];
  const names = types.flatMap((type) =>
    Object.keys(schemaOf([t.generic(Page, type)])['~standard'].jsonSchema.input({ target: 'openapi-3.0' }).$defs),
  );
  expect(new Set(names).size).toBe(types.length);
});
