import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JsonError, marshalFast, t, unmarshal } from 'classwire';
import { describe, expect, test } from 'vitest';
import { Catalog, Performance } from '../../../bench/src/models/catalog.js';
import { box, hasPublicData, publicData, text } from '../../support/helpers.js';

function suite(prefix) {
  const folder = join(publicData, 'json-test-suite');
  const names = readdirSync(folder).filter((name) => name.startsWith(prefix));
  return names.map((name) => [name, readFileSync(join(folder, name))]);
}

const Box = box(t.any);
const under = (key, bytes) => Buffer.concat([Buffer.from(`{"${key}":`), bytes, Buffer.from('}')]);

describe.skipIf(!hasPublicData)('public documents', () => {
  test('every valid file of JSONTestSuite reads as JSON.parse reads it', () => {
    const files = suite('y_');
    expect(files).toHaveLength(95);
    for (const [name, bytes] of files) {
      const expected = JSON.parse(bytes.toString());
      expect(unmarshal(bytes), name).toStrictEqual(expected);
      expect(unmarshal(bytes.toString()), name).toStrictEqual(expected);
      expect(unmarshal(under('v', bytes), Box).v, name).toStrictEqual(expected);
      expect(unmarshal(under('unknown', bytes), Box), name).toStrictEqual(new Box());
    }
  });

  test('every invalid file is refused', () => {
    const files = suite('n_');
    expect(files).toHaveLength(188);
    for (const [name, bytes] of files) {
      expect(() => unmarshal(bytes), name).toThrow(JsonError);
      expect(() => unmarshal(under('v', bytes), Box), name).toThrow(JsonError);
      expect(() => unmarshal(under('unknown', bytes), Box), name).toThrow(JsonError);
    }
  });

  test('citm_catalog goes through classes unchanged', () => {
    const bytes = readFileSync(join(publicData, 'corpus/citm_catalog.json'));
    const catalog = unmarshal(bytes, Catalog, { strict: true });
    expect(catalog.performances[0]).toBeInstanceOf(Performance);
    expect(text(marshalFast(catalog))).toBe(JSON.stringify(JSON.parse(bytes.toString())));
  });
});
