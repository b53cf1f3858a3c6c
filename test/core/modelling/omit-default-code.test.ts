// `omitDefault` writes a default where reading runs code that may change the field.
import { defineClass, hash, Json, JsonClass, stringify, unmarshal } from 'classwire';
import { Expose, Transform } from 'classwire/class-transformer';
import { expect, test } from 'vitest';
import { fnv1a } from '../../support/fnv.js';
import { make } from '../../support/helpers.js';
import { WRITERS } from '../../support/routes.js';

const SIZE = { size: { type: Number, omitDefault: true } };
const MODE = { mode: { type: String } };
const INNER = (type) => ({ inner: { type, inline: true } });

class Sized {
  size = 1;
}
defineClass(Sized, SIZE);

/** A subclass whose `mode` sets the size of `sizedIn(this)`. */
const withMode = (Base, sizedIn = (own) => own) =>
  class extends Base {
    get mode() {
      return 'big';
    }
    set mode(_) {
      sizedIn(this).size = 9;
    }
  };

const Moded = defineClass(withMode(class {}), MODE);
const Plain = defineClass(class {}, MODE);
class Below extends Moded {
  size = 1;
}
class Overriding extends withMode(Plain) {
  size = 1;
}
class OwnSetter {
  size = 1;
  constructor() {
    Object.defineProperty(this, 'mode', Object.getOwnPropertyDescriptor(Moded.prototype, 'mode'));
  }
}
class Parent {
  inner = new Sized();
}
class Around {
  size = 1;
  inner = new (withMode(Plain, () => this))();
}
class Child {
  inner = new Below();
}

test.each([
  ['a setter of a base', defineClass(Below, SIZE)],
  ['a setter over the field of a base', defineClass(Overriding, SIZE)],
  ['a setter of the instance', defineClass(OwnSetter, { ...MODE, ...SIZE })],
  [
    'a setter of the parent',
    defineClass(
      withMode(Parent, ({ inner }) => inner),
      { ...MODE, ...INNER(Sized) },
    ),
  ],
  ['a setter of an inlined object', defineClass(Around, { ...INNER(Plain), ...SIZE })],
  ['a setter in the same inlined class', defineClass(Child, INNER(Below))],
])('beside %s, the default comes back', async (_, Type) => {
  for (const [route, write] of Object.entries(WRITERS))
    expect(await write(new Type()), route).toBe('{"mode":"big","size":1}');
  const read = unmarshal(stringify(new Type()), Type);
  expect(read.size ?? read.inner.size).toBe(1);
});

test('the setter of a subclass does not change what its base writes', () => {
  const Sub = defineClass(withMode(Sized), MODE);
  expect(stringify([new Sized(), new Sub()])).toBe('[{},{"size":1,"mode":"big"}]');
});

test('a @Transform gets the key', () => {
  class Converted {
    @Json({ type: Number, omitDefault: true }) @Expose() @Transform(({ value }) => value ?? 9) size = 1;
  }
  expect(unmarshal(stringify(new Converted()), Converted).size).toBe(1);
});

test('a hook for reading gets the key', () => {
  class Hooked extends Sized {
    unmarshalJSON(data) {
      this.size = JSON.parse(Buffer.from(data).toString()).size ?? 9;
    }
  }
  expect(stringify(new Hooked())).toBe('{"size":1}');
});

test('a getter, a setter that input does not reach and afterRead leave the default out', () => {
  @JsonClass({ afterRead() {} })
  class Finished extends Sized {}
  expect(stringify(new Finished())).toBe('{}');
  expect(stringify(make(withMode(Sized), {}))).toBe('{}');
  const ReadOnly = defineClass(withMode(Sized), { mode: { type: String, readOnly: true } });
  expect(stringify(new ReadOnly())).toBe('{"mode":"big"}');
});

test('hash leaves such a default out, so that stored hashes stay equal', () => {
  const value = new (defineClass(withMode(Sized), MODE))();
  expect([stringify(value), hash(value)]).toEqual(['{"size":1,"mode":"big"}', fnv1a('{"mode":"big"}')]);
});
