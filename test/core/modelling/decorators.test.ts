import {
  DefinitionError,
  defineClass,
  Flags,
  fieldTable,
  Json,
  JsonClass,
  marshalToString,
  t,
  unmarshal,
  Writer,
} from 'classwire';
import { describe, expect, test, vi } from 'vitest';
import { issues, make, thrown } from '../../support/helpers.js';

describe('fields', () => {
  class User {
    @Json('id', { asString: true }) id!: bigint;
    @Json() name!: string;
    @Json({ name: 'labels', omitEmpty: true }) tags: string[] = [];
    @Json('-') hidden = 'h';
    passwordHash = 'secret';
  }

  test('only declared fields are written, in their order', () => {
    const user = make(User, { extra: 1, tags: ['a'], name: 'Ada', id: 2n ** 53n + 1n });
    expect(marshalToString(user)).toBe('{"id":"9007199254740993","name":"Ada","labels":["a"]}');
  });

  test('only declared fields are read', () => {
    const user = unmarshal('{"id":"5","name":"Ada","tags":["x"],"hidden":"x","-":"x","passwordHash":"x"}', User);
    expect(user).toStrictEqual(make(User, { id: 5n, name: 'Ada' }));
  });

  test('a getter is written once and never read, and a setter is read and never written', () => {
    const get = vi.fn(() => 7);
    class Sums {
      stored = '';
      @Json() get total(): number {
        return get();
      }
      @Json() set note(note: string) {
        this.stored = note;
      }
    }
    expect(marshalToString(new Sums())).toBe('{"total":7}');
    expect(get).toHaveBeenCalledTimes(1);
    expect(unmarshal('{"total":"x","note":"n"}', Sums, { strict: true }).stored).toBe('n');
  });

  test.each(['"]; throw 1; //', "'\\\n\u2028", '*/', '', '__proto__', 'constructor', 'é😀\ud800', '\u007f\u007f'])(
    'the key and property %j stay text',
    (name) => {
      const property = `${name}!`;
      const Odd = defineClass(class {}, { [property]: { name, type: Number } });
      const json = marshalToString(make(Odd, { [property]: 1 }), { flags: 0 });
      expect(json).toBe(`{${JSON.stringify(name)}:1}`);
      expect(unmarshal(json, Odd)).toStrictEqual(make(Odd, { [property]: 1 }));
    },
  );

  test.each([0, 1, 29, 30, 31, 61, 200, 201])('a class of %i required fields', (count) => {
    const names = Array.from({ length: count }, (_, index) => `field${index}`);
    const Wide = defineClass(
      class {},
      Object.fromEntries(names.map((name) => [name, { type: t.int, required: true }])),
    );
    const json = JSON.stringify(Object.fromEntries(names.map((name, index) => [name, index])));
    expect(marshalToString(unmarshal(json, Wide))).toBe(json);
    if (count === 0) return;
    const withoutLast = json.replace(/,?"\w+":\d+}/, '}');
    expect(issues(() => unmarshal(withoutLast, Wide))).toEqual([[`$.${names.at(-1)}`, 'a value', 'missing']]);
  });
});

describe("a field's type", () => {
  test('comes from the option, then from metadata, then from the initial value', () => {
    class Sources {
      @Json({ type: t.unixMillis }) option: Date = new Date(0);
      @Json() metadata!: Date;
      @Json() initial = new Date(0);
    }
    const day = new Date('2026-01-02');
    const json = `{"option":${day.getTime()},"metadata":"2026-01-02","initial":"2026-01-02"}`;
    expect({ ...unmarshal(json, Sources) }).toEqual({ option: day, metadata: day, initial: day });
  });

  test('may be unknown: then scalars and arrays are taken, and an object names the field', () => {
    class Loose {
      @Json() value!: string | number[];
    }
    expect(unmarshal('{"value":[1,"a",[null,true]]}', Loose).value).toEqual([1, 'a', [null, true]]);
    const error = thrown(() => unmarshal('{"value":[{"a":1}]}', Loose));
    expect(error.path).toBe('$.value[0]');
    expect(error.message).toMatch(/Loose\.value.*type:/);
  });

  test('may be a class that is defined later, or the class itself', () => {
    class Tree {
      @Json({ type: () => [Tree] }) children: Tree[] = [];
      @Json({ type: () => Leaf }) leaf?: object;
    }
    class Leaf {
      @Json() size = 0;
    }
    const json = '{"children":[{"children":[],"leaf":{"size":2}}]}';
    const tree = unmarshal(json, Tree);
    expect(tree.children[0]).toBeInstanceOf(Tree);
    expect(tree.children[0].leaf).toBeInstanceOf(Leaf);
    expect(marshalToString(tree)).toBe(json);
  });
});

describe('inheritance', () => {
  @JsonClass({ omitNull: true })
  class Base {
    @Json() a = 1;
    @Json() b = 2;
    @Json() c = 3;
  }
  class Derived extends Base {
    @Json() d = null;
    @Json() e = 5;
    @Json('B') override b = 20;
    @Json('-') override c = 30;
  }

  test("a base's fields come first, its policy holds, and it is not changed by a subclass", () => {
    expect(marshalToString(new Derived())).toBe('{"a":1,"B":20,"e":5}');
    expect(marshalToString(new Base())).toBe('{"a":1,"b":2,"c":3}');
    expect(unmarshal('{"c":0}', Derived).c).toBe(30);
  });

  test('a subclass that declares nothing has the fields of its base', () => {
    class Quiet extends Base {
      secret = 1;
    }
    expect(marshalToString(new Quiet())).toBe('{"a":1,"b":2,"c":3}');
    expect(unmarshal('{}', Quiet)).toBeInstanceOf(Quiet);
  });

  test('a class that is declared again after use changes at once', () => {
    const Late = defineClass(class {}, { a: {} });
    const value = make(Late, { a: 1, b: 2 });
    expect(marshalToString(value)).toBe('{"a":1}');
    defineClass(Late, { b: 'B' });
    expect(marshalToString(value)).toBe('{"a":1,"B":2}');
  });
});

describe('making instances', () => {
  class Needy {
    @Json() name: string;
    constructor(name: string) {
      this.name = name.trim();
    }
  }

  test('a constructor that needs arguments gets an error that names create', () => {
    expect(marshalToString(new Needy(' a '))).toBe('{"name":"a"}');
    const error = thrown(() => unmarshal('{}', Needy));
    expect(error).toBeInstanceOf(DefinitionError);
    expect(error.message).toMatch(/Needy.*create/);
  });

  test('create makes the instance, once for each object', () => {
    const create = vi.fn((Type) => new Type('made'));
    @JsonClass({ create })
    class Made extends Needy {}
    expect(unmarshal('[{},{"name":"x"}]', [Made])).toStrictEqual([new Made('made'), new Made('x')]);
    expect(create).toHaveBeenCalledTimes(2);
  });
});

describe('a wrongly declared class', () => {
  test('lists all of its problems at first use, each time', () => {
    class Wrong {
      @Json('x') a = 1;
      @Json('x') b = 1;
      @Json({ omitempty: true }) c = 1;
      @Json({ type: undefined }) d = 1;
      @Json({ type: [String, Number] }) e = [];
      @Json() method() {}
    }
    class Holder {
      @Json({ type: Wrong }) wrong?: Wrong;
    }
    for (const use of [() => marshalToString(new Wrong()), () => unmarshal('{}', Wrong), () => fieldTable(Holder)]) {
      for (const error of [thrown(use), thrown(use)]) {
        expect(error).toBeInstanceOf(DefinitionError);
        for (const part of ['Wrong.a and Wrong.b', 'omitempty', '() => TheClass', 't.tuple', 'Wrong.method']) {
          expect(error.message).toContain(part);
        }
      }
    }
  });

  test('a decorator that was not called says so', () => {
    expect(() => Json({}, 'name')).toThrow(/Call the decorator/);
    expect(() => JsonClass(class {})).toThrow(/Call the decorator/);
  });
});

describe('fieldTable', () => {
  class Item {
    @Json('größe', { asString: true }) size = 1;
    @Json() name = '';
  }

  test('is cached, and describes each field', () => {
    const table = fieldTable(Item);
    expect(table).toMatchObject([
      { key: 'größe', keyLen: 7, property: 'size' },
      { key: 'name', keyLen: 4, property: 'name' },
    ]);
    expect(fieldTable(Item)).toBe(table);
  });

  test('has encoders that follow the flags', () => {
    const dst = new Writer();
    fieldTable(Item)[0].encoder(dst, 5);
    fieldTable(Item)[1].encoder(dst, '<');
    fieldTable(Item, Flags.EncodeFastest)[1].encoder(dst, '<');
    expect(dst.toString()).toBe('"5""\\u003c""<"');
  });

  test('refuses a class that declares nothing', () => {
    expect(() => fieldTable(class {})).toThrow(DefinitionError);
  });
});
