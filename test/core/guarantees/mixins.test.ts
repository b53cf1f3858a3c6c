import { DefinitionError, defineClass, Json, JsonClass, stringify, unmarshal } from 'classwire';
import { instanceToPlain } from 'classwire/class-transformer';
import { makeAutoObservable, toJS } from 'mobx';
import { decorate, Mixin, mix, settings } from 'ts-mixer';
import ts from 'typescript';
import { afterEach, describe, expect, test } from 'vitest';
import { failure, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS, WRITERS } from '../../support/routes.js';

/** Gives what the source returns, compiled with standard decorators. */
function standard(source, scope = {}) {
  const { outputText } = ts.transpileModule(source, { compilerOptions: { target: 'ES2022' } });
  return new Function('Json', ...Object.keys(scope), outputText)(Json, ...Object.values(scope));
}

const SOURCES = {
  'legacy decorators': () => {
    class User {
      @Json(String, { writeOnly: true }) password = 'hunter2';
    }
    return User;
  },
  'standard decorators': () =>
    standard("class User { @Json(String, { writeOnly: true }) password = 'hunter2' }; return User"),
  defineClass: () =>
    defineClass(
      class User {
        password = 'hunter2';
      },
      { password: '-' },
    ),
};

class Stamped {
  touch() {}
}

const byMixer = (strategy) => (types) => {
  Object.assign(settings, { prototypeStrategy: strategy, staticsStrategy: strategy });
  return Mixin(...types);
};
afterEach(() => Object.assign(settings, { prototypeStrategy: 'copy', staticsStrategy: 'copy' }));

const define = (to, from, name) => Object.defineProperty(to, name, Object.getOwnPropertyDescriptor(from, name));
const assign = (to, from, name) => Object.assign(to, { [name]: from[name] });

function applyMixins(Target, types, copy = define) {
  for (const { prototype } of types)
    for (const name of Object.getOwnPropertyNames(prototype)) copy(Target.prototype, prototype, name);
  return Target;
}

const target = () =>
  class Mixed {
    password = 'hunter2';
  };

const MIXERS = {
  'ts-mixer, copying': byMixer('copy'),
  'ts-mixer, with proxies': byMixer('proxy'),
  "the handbook's applyMixins": (types) => applyMixins(target(), types),
  'applyMixins by assignment': (types) => applyMixins(target(), types, assign),
};

function expectRefusal(error) {
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toMatch(/mixin.*IntersectionType/);
}

describe.each(Object.entries(SOURCES))('a class with %s', (kind, source) => {
  describe.each(Object.entries(MIXERS))('mixed by %s', (mixer, mixed) => {
    test('is refused on every route', async () => {
      const Mixed = mixed([Stamped, source()]);
      for (const write of Object.values(WRITERS)) expectRefusal(await failure(() => write({ in: [new Mixed()] })));
      for (const read of Object.values(CLASS_READERS)) expectRefusal(await failure(() => read('{}', Mixed)));
      expectRefusal(thrown(() => instanceToPlain(new Mixed())));
    });

    test('is refused where a subclass has fields of its own, and through an undeclared subclass', () => {
      class Own extends mixed([Stamped, source()]) {
        @Json(Number) id = 1;
      }
      expectRefusal(thrown(() => stringify(new Own())));
      const Mixed = mixed([Stamped, class extends source() {}]);
      expectRefusal(thrown(() => stringify(new Mixed())));
    });

    // Standard field decorators leave nothing on a prototype, and the next mixin replaces its constructor.
    if (kind.startsWith('standard') && !mixer.startsWith('ts-mixer')) return;
    test('is refused as the first of two', () => {
      const Mixed = mixed([source(), Stamped]);
      expectRefusal(thrown(() => stringify(new Mixed())));
      expectRefusal(thrown(() => instanceToPlain(new Mixed())));
    });
  });

  test('is refused in a mixed class that is declared itself, before or after', () => {
    for (const copy of [define, assign]) {
      const Before = applyMixins(defineClass(target(), { id: Number }), [source()], copy);
      const After = defineClass(applyMixins(target(), [source()], copy), { id: Number });
      for (const Type of [Before, After]) expectRefusal(thrown(() => stringify(new Type())));
    }
    @mix(source())
    class Decorated {
      @Json(Number) id = 1;
    }
    expectRefusal(thrown(() => stringify(new Decorated())));
  });

  test('keeps its rules in a mixin that returns a subclass, and behind a proxy or a wrapper of the class', () => {
    const withId = (Base) => defineClass(class extends Base {}, { id: Number });
    expect(stringify(unmarshal('{"id":1}', withId(source())))).toBe('{"id":1}');
    const User = source();
    function Wrapper() {
      return new User();
    }
    Wrapper.prototype = User.prototype;
    for (const Type of [new Proxy(User, {}), class extends (new Proxy(User, {})) {}, Wrapper, Mixin(User)])
      expect([stringify(new Type()), stringify(unmarshal('{}', Type))]).toEqual(['{}', '{}']);
  });

  test('shows no mark in its instances', () => {
    const user = new (source())();
    stringify(user);
    const inherited = [];
    for (const key in user) inherited.push(key);
    expect([inherited, Reflect.ownKeys(user)]).toEqual([['password'], ['password']]);
    expect({ ...Object.getPrototypeOf(user) }).toStrictEqual({});
    makeAutoObservable(user);
    expect([Object.keys(user), toJS(user), stringify(user)]).toEqual([['password'], { password: 'hunter2' }, '{}']);
  });
});

test.each(['copy', 'proxy'])("ts-mixer's decorate declares the mixed class anew, with the strategy %s", (strategy) => {
  class Named {
    @decorate(Json(String)) name = 'Ada';
  }
  class Secured {
    @decorate(Json(String, { writeOnly: true })) password = 'hunter2';
  }
  class User extends byMixer(strategy)([Named, Secured]) {}
  const user = unmarshal('{"name":"Bo","password":"x"}', User);
  expect([user.password, stringify(user)]).toEqual(['x', '{"name":"Bo"}']);
});

test('@JsonClass() makes a class with standard decorators known to any mixin function', () => {
  const User = standard("@JsonClass() class User { @Json('-') password = 'hunter2' }; return User", { JsonClass });
  for (const Target of [target(), defineClass(target(), { id: Number })])
    expectRefusal(thrown(() => stringify(new (applyMixins(Target, [User, Stamped]))())));
});

test('a mixed class that declares a field again with less is refused', () => {
  const Mixed = defineClass(Mixin(SOURCES['legacy decorators'](), Stamped), { password: String });
  expectRefusal(thrown(() => stringify(new Mixed())));
});

test('the toJSON that a mixin has copied does not write everything', () => {
  @JsonClass({ toJSON: true })
  class Session {
    token = 'hunter2';
  }
  expectRefusal(thrown(() => JSON.stringify(new (Mixin(Session, Stamped))())));
});

test('a declared class whose constructor a mixin has replaced is written by its rules, and not read as the other', () => {
  const User = applyMixins(SOURCES['legacy decorators'](), [Stamped]);
  expect([stringify(new User()), instanceToPlain(new User())]).toEqual(['{}', {}]);
  expect(thrown(() => unmarshal('{"password":"x"}', User)).message).toMatch(/constructor of another class/);
  const Standard = applyMixins(SOURCES['standard decorators'](), [Stamped]);
  expectRefusal(thrown(() => stringify(new Standard())));
});

test('a standard class decorator that returns a wrapper does not lose the rules', () => {
  const wrap = (Type) =>
    Object.assign(
      function Wrapper() {
        return new Type();
      },
      { prototype: Type.prototype },
    );
  const source = "@wrap class User { @Json('-') password = 'hunter2' }; return User";
  expectRefusal(thrown(() => stringify(new (standard(source, { wrap }))())));
  for (const wrap of [(Type) => class extends Type {}, (Type) => new Proxy(Type, {})])
    expect(stringify(new (standard(source, { wrap }))())).toBe('{}');
});

test('classes that declare nothing mix as before', () => {
  const Mixed = applyMixins(class {}, [Stamped]);
  expect(stringify(make(Mixed, { id: 1 }))).toBe('{"id":1}');
});

test('a constructor may bind whatever its prototype has', () => {
  class Bound {
    name = 'Ada';
    constructor() {
      for (const key of Object.getOwnPropertyNames(Bound.prototype).slice(1)) this[key] = this[key].bind(this);
    }
    save() {}
  }
  const bound = new (defineClass(Bound, { name: String }))();
  expect([Object.keys(bound), stringify(bound)]).toEqual([['name', 'save'], '{"name":"Ada"}']);
});
