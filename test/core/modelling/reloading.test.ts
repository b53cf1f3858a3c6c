import { DefinitionError, defineClass, stringify, unmarshal } from 'classwire';
import { expect, test } from 'vitest';
import { thrown } from '../../support/helpers.js';

const base = () => defineClass(class Shape {}, {}, { tagKey: 'kind' });

function load(Base, name, tag, fields = {}) {
  const Type = class extends Base {
    size = 1;
    secret = 'hunter2';
  };
  return defineClass(Object.defineProperty(Type, 'name', { value: name }), { size: Number, ...fields }, { tag });
}

test.each([true, false])('a later class of the same name replaces the earlier, which was in use: %s', (isUsed) => {
  const Shape = base();
  const Old = load(Shape, 'Circle', 'circle', { secret: '-' });
  if (isUsed) expect(unmarshal('{"kind":"circle"}', Shape)).toBeInstanceOf(Old);
  const New = load(Shape, 'Circle', 'circle', { secret: String });
  expect(unmarshal('{"kind":"circle"}', Shape)).toBeInstanceOf(New);
  expect(stringify([new Old(), new New()], { type: [Shape] })).toBe(
    '[{"kind":"circle","size":1},{"kind":"circle","size":1,"secret":"hunter2"}]',
  );
});

test('classes that a factory or a minifier has given one name all stay, and are reloaded by their tags', () => {
  const Shape = base();
  const types = ['a', 'b', 'c'].map((tag) => {
    const Type = load(Shape, 'e', tag);
    unmarshal('{"kind":"a"}', Shape);
    return Type;
  });
  types[0] = load(Shape, 'e', 'a');
  const read = unmarshal('[{"kind":"a"},{"kind":"b"},{"kind":"c"}]', [Shape]);
  for (const [at, Type] of types.entries()) expect(read[at]).toBeInstanceOf(Type);
});

test.each([
  ['Circle', 'Disc'],
  ['', ''],
])('the classes "%s" and "%s" cannot share a tag', (...names) => {
  const Shape = base();
  for (const name of names) load(Shape, name, 'circle');
  const error = thrown(() => unmarshal('{"kind":"circle"}', Shape));
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toContain('both have the tag "circle"');
});
