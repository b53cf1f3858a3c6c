import * as real from 'class-transformer';
import { Json, LimitError, marshalToString, unmarshal } from 'classwire';
import * as dropIn from 'classwire/class-transformer';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'classwire/class-transformer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { make } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';

const optional = (model) => fc.record(model, { requiredKeys: [], noNullPrototype: true });
const groups = fc.subarray(['admin', 'owner']);
const version = fc.integer({ min: 0, max: 3 });
const direction = { toClassOnly: fc.boolean(), toPlainOnly: fc.boolean() };
const PROPERTIES = ['a', 'b', '_c', 'd'];

const property = optional({
  expose: optional({ isRenamed: fc.boolean(), groups, since: version, until: version, ...direction }),
  exclude: optional(direction),
  type: fc.constantFrom(String, Number, Boolean, Date, 'inner'),
  emitted: fc.constantFrom(String, Number, Boolean, Date, Array, Set, Object),
  transform: optional({ groups, since: version, ...direction }),
  initial: fc.constantFrom(0, 'default', null),
});
const level = fc.record({
  strategy: fc.constantFrom(undefined, undefined, Expose, Exclude),
  properties: fc.array(property, { minLength: 4, maxLength: 4 }),
});

function build({ strategy, properties }, Inner, Base = class {}, names = PROPERTIES) {
  class Made extends Base {
    constructor() {
      super();
      for (const [index, spec] of properties.entries()) if ('initial' in spec) this[names[index]] = spec.initial;
    }
  }
  strategy?.()(Made);
  for (const [index, { expose, exclude, type, emitted, transform }] of properties.entries()) {
    const at = [Made.prototype, names[index]];
    if (emitted) Reflect.defineMetadata('design:type', emitted, ...at);
    if (expose) Expose({ ...expose, name: expose.isRenamed ? `${names[index]}_wire` : undefined })(...at);
    if (exclude) Exclude(exclude)(...at);
    if (type && (type !== 'inner' || Inner)) Type(() => (type === 'inner' ? Inner : type))(...at);
    if (transform)
      Transform(
        ({ value, key, type }) => (Object(value) === value ? value : `${key} ${type} ${value}`),
        transform,
      )(...at);
  }
  return Made;
}

const ALL = [...PROPERTIES, 'e', 'f', 'g', 'h'];
const scalar = fc.constantFrom(
  1,
  0,
  '',
  '12',
  'false',
  '2026-01-02',
  '2026-01-02T03:04:05.678Z',
  '2026-02-30T03:04:05.678Z',
  true,
  null,
  undefined,
  new Date(5),
);
const { object } = fc.letrec((tie) => ({
  object: fc.dictionary(fc.constantFrom(...ALL, 'extra'), tie('value'), { maxKeys: 6, noNullPrototype: true }),
  value: fc.oneof({ maxDepth: 2 }, scalar, scalar, tie('object'), fc.array(tie('value'), { maxLength: 2 })),
}));
const options = optional({
  strategy: fc.constantFrom('excludeAll', 'exposeAll'),
  groups,
  version,
  excludePrefixes: fc.constant(['_']),
  excludeExtraneousValues: fc.boolean(),
  enableCircularCheck: fc.boolean(),
  enableImplicitConversion: fc.boolean(),
  exposeDefaultValues: fc.boolean(),
  exposeUnsetFields: fc.boolean(),
  ignoreDecorators: fc.boolean(),
});

/** Shows classes, key order and `undefined`, which deep equality partly overlooks. */
function outline(value) {
  if (value instanceof Date) return `Date ${value.getTime()}`;
  if (Object(value) !== value) return `${typeof value} ${value}`;
  return [
    value.constructor,
    Symbol.iterator in value
      ? [...value].map(outline)
      : Object.entries(value).map(([key, item]) => [key, outline(item)]),
  ];
}

/** The same keys, by the names under which a class takes them. */
function onWire(plain, specs) {
  return Object.fromEntries(
    Object.entries(plain).map(([key, value]) => [
      specs[ALL.indexOf(key)]?.expose?.isRenamed ? `${key}_wire` : key,
      value,
    ]),
  );
}

describe('against the real package', () => {
  test('the exports are the same', () => {
    const names = (module) =>
      Object.keys(module)
        .filter((name) => !/^(default|__esModule|module\.exports)$/.test(name))
        .sort();
    expect(names(dropIn)).toEqual(names(real));
    expect(Object.getOwnPropertyNames(dropIn.ClassTransformer.prototype).sort()).toEqual(
      Object.getOwnPropertyNames(real.ClassTransformer.prototype).sort(),
    );
    expect(dropIn.Expose).toBe(real.Expose);
  });

  test('random classes, options and values give the same results', () => {
    const compare = (inner, base, own, plain, given) => {
      const Inner = build(inner);
      const Made = build(own, Inner, build(base, Inner), ALL.slice(4));
      const specs = [...base.properties, ...own.properties];
      // A renamed field outside the view is one of the listed differences.
      const isScoped = ({ expose, exclude }) =>
        expose?.isRenamed && (exclude || expose.groups || expose.since || expose.until);
      const calls = [
        (api) => api.instanceToPlain(make(Made, plain), given),
        (api) => api.classToPlain([make(Made, plain), plain], given),
        (api) => api.instanceToInstance(make(Made, plain), given),
        (api) => api.classToPlainFromExist(make(Made, plain), { kept: 1 }, given),
        (api) => api.classToClassFromExist(make(Made, plain), new Made(), given),
        (api) => new api.ClassTransformer().serialize(make(Made, plain), given),
      ];
      if (![...specs, ...inner.properties].some(isScoped)) {
        calls.push(
          (api) => api.plainToInstance(Made, plain, given),
          (api) => api.plainToClass(Made, [onWire(plain, specs)], given),
          (api) => api.plainToClassFromExist(new Made(), onWire(plain, specs), given),
          (api) => api.deserialize(Made, JSON.stringify(onWire(plain, specs)), given),
          (api) => api.deserializeArray(Made, JSON.stringify([plain]), given),
        );
      }
      for (const call of calls) {
        let expected: unknown;
        try {
          expected = outline(call(real));
        } catch {
          // Where the real package trips over a value, there is nothing to equal.
          continue;
        }
        expect(outline(call(dropIn)), String(call)).toEqual(expected);
        // By now, generated code has taken over.
        for (let use = 0; use < 16; use++) call(dropIn);
        expect(outline(call(dropIn)), String(call)).toEqual(expected);
      }
    };
    fc.assert(fc.property(level, level, level, object, options, compare), { seed: 5, numRuns: runs(600) });
  });

  test('Maps, Sets, discriminators, methods, target maps, cycles and promises give the same results', async () => {
    class Cat {
      @Expose({ name: 'cat_name' }) name = 'Tom';
      @Exclude() chip = 1;
    }
    class Dog {
      @Expose() bark() {
        return 'woof';
      }
    }
    const subTypes = [
      { name: 'cat', value: Cat },
      { name: 'dog', value: Dog },
    ];
    class Home {
      @Type(() => Cat) byName: Map<string, Cat>;
      @Type(() => Cat) strays: Set<Cat>;
      @Type(() => Object, { discriminator: { property: 'kind', subTypes } }) pets: object[];
      @Type(() => Object, { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: true })
      best: object;
      @Type(() => Buffer) photo: Buffer;
      mapped: Cat;
    }
    const plain = () => ({
      byName: { tom: { cat_name: 'T' } },
      strays: [{}],
      pets: [{ kind: 'dog' }, { kind: 'cat' }],
      best: { kind: 'cat' },
      photo: 'hi',
      mapped: {},
    });
    const read = (api) =>
      api.plainToInstance(Home, plain(), { targetMaps: [{ target: Home, properties: { mapped: Cat } }] });
    const cyclic = () => {
      const cat = new Cat();
      return Object.assign(cat, { self: cat, list: [cat, 1] });
    };
    const calls = [
      read,
      (api) => api.instanceToPlain(read(real)),
      (api) => api.instanceToInstance(read(real)),
      (api) => api.instanceToPlain(cyclic(), { enableCircularCheck: true }),
      (api) => api.instanceToPlain({ later: Promise.resolve(new Cat()) }).later,
    ];
    for (const call of calls) expect(outline(await call(dropIn)), String(call)).toEqual(outline(await call(real)));
  });
});

describe('differences from the real package', () => {
  class Account {
    @Expose({ name: 'is_admin', groups: ['admin'] }) isAdmin = false;
    @Expose({ name: 'pass' }) @Exclude() password = 'secret';
  }

  test('a field outside the call is set under none of its names', () => {
    const body = { isAdmin: true, is_admin: true, pass: 'x', password: 'x' };
    expect(real.plainToInstance(Account, body)).toMatchObject({ isAdmin: true });
    expect({ ...plainToInstance(Account, body) }).toEqual({ isAdmin: false, password: 'secret' });
    expect(plainToInstance(Account, body, { groups: ['admin'] }).isAdmin).toBe(true);
  });

  test('a discriminator leaves its input alone', () => {
    class Box {
      @Type(() => Object, { discriminator: { property: 'kind', subTypes: [{ name: 'account', value: Account }] } })
      item: object;
    }
    const plain = { item: { kind: 'account' } };
    const box = plainToInstance(Box, plain);
    expect(instanceToPlain(box)).toEqual({ item: { kind: 'account' } });
    expect([plain, 'kind' in box.item]).toEqual([{ item: { kind: 'account' } }, false]);
  });

  test('input cannot crash a call, pick a class or claim memory', () => {
    class Upload {
      @Type(() => Buffer) data: Buffer;
    }
    const hostile = JSON.parse('{"x":{"constructor":1,"__proto__":{"polluted":1},"y":2}}');
    expect({ ...plainToInstance(Upload, hostile) }).toEqual({ x: { y: 2 } });
    expect(() => plainToInstance(Upload, { data: { length: 1e9 } })).toThrow('from a string or from bytes');
    const nested = (depth) => JSON.parse(`${'{"x":'.repeat(depth)}1${'}'.repeat(depth)}`);
    expect(() => plainToInstance(Upload, nested(1001))).toThrow(LimitError);
    expect(JSON.stringify(instanceToPlain(plainToInstance(Upload, nested(1000))))).toBe(JSON.stringify(nested(1000)));
  });

  test('what a class hides stays hidden in a Map, and under the type of its base', () => {
    class Base {}
    class Derived extends Base {
      @Exclude() secret = 1;
    }
    class Holder {
      @Type(() => Base) item = new Derived();
      map = new Map([['size', new Derived()]]);
    }
    expect(instanceToPlain(new Holder())).toEqual({ item: {}, map: { size: {} } });
  });

  test('a class with @Json shows and takes only its fields', () => {
    class Modern {
      @Json('the_id', { type: BigInt }) id = 1n;
      secret = 'secret';
    }
    expect(instanceToPlain({ list: [new Modern()] })).toEqual({ list: [{ the_id: '1' }] });
    expect({ ...plainToInstance(Modern, { the_id: '2', secret: 'x' }) }).toEqual({ id: 2n, secret: 'secret' });
  });
});

describe('marshal and unmarshal', () => {
  class Tag {
    @Expose({ name: 'tag_name' }) name = 'a';
    @Exclude() weight = 1;
  }
  class Article {
    @Expose({ groups: ['staff'] }) note = 'internal';
    @Type(() => Tag) tags = [new Tag()];
    @Type(() => Date) at = new Date(0);
    @Transform(({ value }) => value.toUpperCase()) title = 'hi';
  }

  test.each([undefined, ['staff']])('follow the decorators as the real package does, with the groups %s', (groups) => {
    expect(marshalToString([new Article()], { groups })).toBe(real.serialize([new Article()], { groups }));
    const body = '{"note":"n","tags":[{"tag_name":"b","weight":9}],"at":"2026-01-02T00:00:00.000Z","title":"yo"}';
    expect(outline(unmarshal(body, Article, { groups }))).toEqual(outline(real.deserialize(Article, body, { groups })));
  });

  test('hide whatever either library hides, on a class that has both', () => {
    class Both {
      @Json() @Exclude() hidden: string = 'x';
      @Json('own') @Expose({ name: 'other' }) named: string = 'n';
      @Expose({ name: 'the_tags' }) @Type(() => Tag) tags: Tag[] = [new Tag()];
      undeclared = 1;
    }
    expect(marshalToString(new Both())).toBe('{"own":"n","the_tags":[{"tag_name":"a"}]}');
    const read = unmarshal('{"hidden":"y","own":"m","the_tags":[{"tag_name":"b"}],"undeclared":2}', Both);
    expect(read).toStrictEqual(make(Both, { named: 'm', tags: [make(Tag, { name: 'b' })] }));
  });

  test('see a decorator that is added after the first use', () => {
    class Late {
      a = 1;
      b = 2;
    }
    expect([instanceToPlain(new Late()), marshalToString(new Late())]).toEqual([{ a: 1, b: 2 }, '{"a":1,"b":2}']);
    Exclude()(Late.prototype, 'b');
    expect([instanceToPlain(new Late()), marshalToString(new Late())]).toEqual([{ a: 1 }, '{"a":1}']);
  });
});
