import {
  DefinitionError,
  defineClass,
  stringify,
  UnmarshalTypeError,
  UnsupportedValueError,
  unmarshal,
} from 'classwire';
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

test('it also does so with another tag, each time', () => {
  const Shape = base();
  let [Old, oldTag] = [load(Shape, 'Circle', 'circle'), 'circle'];
  unmarshal('{"kind":"circle"}', Shape);
  for (const tag of ['round', 'disc', 'circle']) {
    const New = load(Shape, 'Circle', tag);
    expect(unmarshal(`{"kind":"${tag}"}`, Shape)).toBeInstanceOf(New);
    expect(thrown(() => unmarshal(`{"kind":"${oldTag}"}`, Shape))).toBeInstanceOf(UnmarshalTypeError);
    expect(stringify(new Old())).toBe(`{"kind":"${oldTag}","size":1}`);
    expect(thrown(() => stringify(new Old(), { type: Shape }))).toBeInstanceOf(UnsupportedValueError);
    [Old, oldTag] = [New, tag];
  }
});

test('classes that a factory or a minifier has given one name all stay, and are reloaded by their tags', () => {
  const Shape = base();
  const types = ['a', 'b'].map((tag) => load(Shape, 'e', tag));
  unmarshal('{"kind":"a"}', Shape);
  types.push(load(Shape, 'e', 'c'));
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
