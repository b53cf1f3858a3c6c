// Targets that are not plain data, defaults that are shared, and instances without defaults.
import { Json, JsonError, marshalToString, t, unmarshal, unmarshalInto } from 'classwire';
import Immutable from 'immutable';
import { autorun, isObservableArray, isObservableSet, makeAutoObservable, observable } from 'mobx';
import { describe, expect, test, vi } from 'vitest';
import { box, make, thrown } from '../../support/helpers.js';
import { CLASS_READERS } from '../../support/routes.js';

class Server {
  @Json() host = 'localhost';
  @Json() port = 80;
}

describe("a library's collection", () => {
  test('is merged into as its type, and stays what it is', () => {
    class Store {
      @Json({ type: t.map(String, Server) }) servers = observable.map({ a: make(Server, { host: 'a' }) });
      @Json({ type: t.record(Number) }) counts = observable.map({ a: 1 });
      @Json({ type: t.set(Number) }) ids = observable.set([1]);
      @Json({ type: [Number] }) list = observable.array([1]);
    }
    const store = new Store();
    const { servers } = store;
    unmarshalInto('{"servers":{"a":{"port":1},"b":{}},"counts":{"b":2},"ids":[2],"list":[2,3]}', store);
    expect(JSON.parse(marshalToString(store))).toEqual({
      servers: { a: { host: 'a', port: 1 }, b: { host: 'localhost', port: 80 } },
      counts: { a: 1, b: 2 },
      ids: [2],
      list: [2, 3],
    });
    expect([store.servers === servers, isObservableSet(store.ids), isObservableArray(store.list)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([...unmarshalInto('{"b":2}', observable.map({ a: 1 }))]).toEqual([
      ['a', 1],
      ['b', 2],
    ]);
  });

  test('in an observable instance tells its observers', () => {
    class Store {
      @Json({ type: t.map(String, Number) }) counts = new Map([['a', 1]]);
      constructor() {
        makeAutoObservable(this);
      }
    }
    const store = new Store();
    const seen = [];
    const stop = autorun(() => seen.push(marshalToString(store)));
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    unmarshalInto('{"counts":{"b":2}}', store);
    stop();
    expect(seen).toEqual(['{"counts":{"a":1}}', '{"counts":{"a":1,"b":2}}']);
  });
});

describe('an accessor', () => {
  const guarded = (type, initial, copy, options = {}) => {
    class Guarded {
      #value = initial();
      calls = 0;
      @Json({ type, ...options })
      get v() {
        return copy(this.#value);
      }
      set v(value) {
        this.calls++;
        this.#value = copy(value);
      }
    }
    return Guarded;
  };
  const server = () => make(Server, { host: 'a' });

  test.each([
    ['an instance', Server, server, (value) => make(Server, value)],
    ['a record', t.record(t.any), () => ({ host: 'a' }), (value) => ({ ...value })],
    ['a frozen record', t.record(t.any), () => ({ host: 'a' }), (value) => Object.freeze({ ...value })],
    ['a Map', t.map(String, t.any), () => new Map([['host', 'a']]), (value) => new Map(value)],
    ['no copy', Server, server, (value) => value],
  ])('whose getter gives %s has its setter called with the merged value', (_, type, initial, copy) => {
    const target = unmarshalInto('{"v":{"port":1}}', new (guarded(type, initial, copy))());
    expect([marshalToString(target), target.calls]).toEqual(['{"v":{"host":"a","port":1}}', 1]);
  });

  test.each(Object.entries(CLASS_READERS))('that is inlined and gives copies loses nothing, in %s', async (_, read) => {
    for (const type of [Server, t.record(t.any)]) {
      const copy = (value) => (type === Server ? make(Server, value) : { ...value });
      const Guarded = guarded(type, () => copy({ host: 'a' }), copy, { inline: true });
      expect(marshalToString(await read('{"port":1}', Guarded))).toBe('{"host":"a","port":1}');
    }
  });

  test('that empties its own Map before it fills it keeps the entries', () => {
    class Refilling {
      #map = new Map([['a', 1]]);
      @Json({ type: t.map(String, Number) })
      get v() {
        return this.#map;
      }
      set v(entries) {
        this.#map.clear();
        for (const [key, value] of entries) this.#map.set(key, value);
      }
    }
    expect(marshalToString(unmarshalInto('{"v":{"b":2}}', new Refilling()))).toBe('{"v":{"a":1,"b":2}}');
  });
});

describe('a change that fails gives a JsonError, and the target is as it was', () => {
  class Target {
    @Json() first = 'old';
    @Json({ type: String }) absent?: string;
    @Json({ type: t.record(Number) }) record = { a: 1 };
    @Json({ type: t.record(Number), inline: true }) rest = { z: 1 };
    hash = 'old';
    @Json({ type: String }) set password(text) {
      this.hash = `hash of ${text}`;
      if (text === 'bad') throw new Error('too short');
    }
  }
  const withoutAbsent = () => {
    const target = new Target();
    delete target.absent;
    return target;
  };
  const sealing = (part) => () => {
    const target = withoutAbsent();
    Object.seal(part(target));
    return target;
  };

  test.each([
    ['{"first":"new","absent":"x"}', sealing((target) => target), '$.absent'],
    ['{"first":"new","absent":"x","record":{"a":2,"b":2}}', sealing((target) => target.record), '$.record.b'],
    ['{"password":"good","y":2}', sealing((target) => target.rest), '$.y'],
    ['{"absent":"x","record":{"b":2},"password":"bad"}', withoutAbsent, '$.password'],
  ])('%s', (json, makeTarget, path) => {
    const target = makeTarget();
    const error = thrown(() => unmarshalInto(json, target));
    expect([error instanceof JsonError, error.path]).toEqual([true, path]);
    expect(target).toStrictEqual(withoutAbsent());
  });

  test('a getter or a hook that throws', () => {
    const target = {
      get a() {
        throw new Error('not loaded');
      },
    };
    expect(thrown(() => unmarshalInto('{"a":{}}', target))).toMatchObject({ name: 'MarshalerError', path: '$.a' });
    class Half {
      unmarshalJSON() {
        this.changed = true;
        throw new Error('no');
      }
    }
    const half = new Half();
    expect(() => unmarshalInto('1', half)).toThrow('Half.unmarshalJSON failed');
    expect(half).toStrictEqual(new Half());
  });
});

test.each(Object.entries(CLASS_READERS))('a default is never changed by %s', async (_, read) => {
  const shared = () => ({
    rest: { a: 1 },
    server: new Server(),
    limits: { deep: { a: 1 } },
    map: new Map([['a', new Server()]]),
  });
  const DEFAULTS = shared();
  class Settings {
    @Json({ inline: true, type: t.record(t.any) }) rest = DEFAULTS.rest;
    @Json({ inline: true }) server: Server = DEFAULTS.server;
    @Json({ type: t.any }) limits = { ...DEFAULTS.limits };
    @Json({ type: t.map(String, Server) }) map = DEFAULTS.map;
  }
  const settings = await read('{"b":2,"port":1,"limits":{"deep":{"b":2}},"map":{"a":{"port":1}}}', Settings);
  expect(settings).toMatchObject({
    rest: { a: 1, b: 2 },
    server: make(Server, { port: 1 }),
    limits: { deep: { b: 2 } },
  });
  expect(settings.map.get('a').port).toBe(1);
  expect(DEFAULTS).toStrictEqual(shared());
});

test('the copy of a shared default has its state, and shares none of it', () => {
  class Theme {
    state = { name: 'light', size: 1 };
    describe = () => this.state.name;
    @Json({ type: String })
    get name() {
      return this.state.name;
    }
    set name(name) {
      this.state.name = name;
    }
  }
  const SHARED = make(Theme, { state: { name: 'light', size: 2 } });
  class Page {
    @Json({ inline: true }) theme: Theme = SHARED;
  }
  for (const { theme } of [unmarshal('{"name":"dark"}', Page), unmarshalInto('{"name":"dark"}', new Page())]) {
    expect([theme.describe(), theme.state.size, SHARED.name]).toEqual(['dark', 2, 'light']);
  }
});

test('a shared default whose copy would lose a value is refused', () => {
  class Numbered extends Server {
    #id: number;
    constructor(id = 0) {
      super();
      this.#id = id;
    }
    @Json() get id(): number {
      return this.#id;
    }
  }
  const SHARED = new Numbered(42);
  class Pool {
    @Json() server: Numbered = SHARED;
  }
  expect(() => unmarshalInto('{"server":{"port":1}}', new Pool())).toThrow('its id cannot be set');
});

test('an immutable collection is replaced, and is no target', () => {
  const target = { map: Immutable.Map({ a: 1 }) };
  expect(marshalToString(unmarshalInto('{"map":{"b":2}}', target))).toBe('{"map":{"a":1,"b":2}}');
  expect(unmarshalInto('{"v":[2]}', make(box([Number]), { v: Immutable.List([1]) })).v).toEqual([2]);
  expect(() => unmarshalInto('{}', Immutable.Map({ a: 1 }))).toThrow('Cannot read into');
});

test('a frozen object inside a target is merged as a copy', () => {
  const target = make(box(Server), { v: Object.freeze(make(Server, { host: 'a' })) });
  expect(unmarshalInto('{"v":{"port":1}}', target).v).toStrictEqual(make(Server, { host: 'a', port: 1 }));
});

test('a Map that normalises its keys is merged into', () => {
  class LowerCase extends Map {
    set(key, value) {
      return super.set(key.toLowerCase(), value);
    }
  }
  expect([...unmarshalInto('{"B":2}', new LowerCase([['A', 1]]))]).toEqual([
    ['a', 1],
    ['b', 2],
  ]);
});

describe('under partial', () => {
  class Volume {
    max = 10;
    stored = 5;
    @Json() name = 'default';
    @Json({ type: Number })
    get level() {
      return this.stored;
    }
    set level(value) {
      this.stored = Math.min(value, this.max);
    }
  }

  test.each(Object.entries(CLASS_READERS).slice(0, -1))(
    'undeclared state works, and no default is listed, in %s',
    async (_, read) => {
      const patch = await read('{"level":99}', Volume, { partial: true });
      expect([patch.level, patch.max, patch.name, { ...patch }]).toEqual([10, 10, undefined, { stored: 10 }]);
    },
  );

  test('an accessor that was not sent has no default, and one that was sent its default has', () => {
    const [empty, sent] = ['{}', '{"level":5}'].map((json) => unmarshal(json, Volume, { partial: true }));
    expect([Object.keys(empty), empty.level, marshalToString(empty)]).toEqual([[], undefined, '{}']);
    expect(marshalToString(sent)).toBe('{"level":5}');
  });
});

describe('a merge into one of several types', () => {
  class Cat {
    @Json() age = 1;
    @Json({ readOnly: true }) owner = 'nobody';
  }
  const Pet = t.union('k', { cat: Cat, server: Server });
  const merge = (type, v, json) => unmarshalInto(`{"v":${json}}`, make(box(type), { v })).v;

  test.each([
    ['a union', Pet],
    ['a union in a union', t.union('kind', { pet: Pet })],
    ['a t.oneOf', t.nullable(t.oneOf(String, Cat))],
    ['a union in a t.oneOf', t.oneOf(String, Pet)],
  ])('keeps the object in %s where the input names its type', (_, type) => {
    const cat = make(Cat, { owner: 'Ada' });
    expect(merge(type, cat, '{"k":"server","age":2,"kind":"pet","k":"cat"}')).toBe(cat);
    expect(cat).toEqual({ age: 2, owner: 'Ada' });
  });

  test('replaces it where the input names another', () => {
    expect(merge(Pet, new Cat(), '{"k":"cat","k":"server","port":1}')).toStrictEqual(make(Server, { port: 1 }));
    expect(merge(t.oneOf(Date, Cat), new Date(), '{"age":2}')).toStrictEqual(make(Cat, { age: 2 }));
    expect(merge(t.oneOf(String, Cat), new Cat(), '"none"')).toBe('none');
  });

  test('still needs the tag', () => {
    expect(thrown(() => merge(Pet, new Cat(), '{"age":2}')).path).toBe('$.v.k');
  });

  test('keeps the entries of a record', () => {
    expect(merge(t.oneOf(String, t.record(Number)), { a: 1 }, '{"b":2}')).toEqual({ a: 1, b: 2 });
  });
});

test.each([
  [BigInt, 1, '1'],
  [Number, 1n, '1'],
  [String, 1.5, '1.5'],
  [String, true, 'true'],
])('a merge finds the entry whose key is of another kind than its type: %#', (keyType, key, text) => {
  const type = t.map(keyType, Number);
  expect([...unmarshalInto(`{"${text}":2}`, new Map([[key, 1]]), { type })]).toEqual([[key, 2]]);
});
