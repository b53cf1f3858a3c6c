import { configure, defineClass, fromPlain, Json, JsonClass, marshalToString, t } from 'classwire';
import pino from 'pino';
import { afterEach, expect, test } from 'vitest';

@JsonClass({ toJSON: true, naming: 'snake_case' })
class User {
  @Json() userId: bigint = 7n;
  @Json({ type: t.record(Number) }) scores = { b: 1, a: 2 };
  @Json({ writeOnly: true }) password: string = 'secret';
  @Json({ groups: ['admin'] }) email: string = 'secret';
  hash = 'secret';
}
const USER = '{"user_id":7,"scores":{"b":1,"a":2}}';

afterEach(() => configure({ toJSON: false }));

test('JSON.stringify and pino give the wire form', () => {
  expect(JSON.stringify([new User()])).toBe(`[${USER}]`);
  const lines = [];
  pino({ base: undefined, timestamp: false }, { write: (line) => lines.push(line) }).info({ user: new User() });
  expect(lines).toEqual([`{"level":30,"user":${USER}}\n`]);
  expect(Object.keys(User.prototype)).toEqual([]);
});

test('a long integer comes back whole', () => {
  const json = JSON.stringify(Object.assign(new User(), { userId: 9007199254740993n }));
  expect(json).toContain('"user_id":"9007199254740993"');
  expect(fromPlain(JSON.parse(json), User).userId).toBe(9007199254740993n);
});

test('subclasses inherit the option, even over a toJSON of their own, and may opt out', () => {
  class Admin extends User {
    @Json() level: number = 1;
    toJSON() {
      return { ...this };
    }
  }
  @JsonClass({ toJSON: false })
  class Open extends User {
    override userId = 1 as never;
  }
  expect(JSON.stringify(new Admin())).toBe(USER.replace(/}$/, ',"level":1}'));
  expect(JSON.stringify(new Open())).toContain('"hash":"secret"');
});

test('configure covers earlier and later classes, and can be taken back', () => {
  class Early {
    @Json() id: number = 1;
    secret = 2;
    toJSON() {
      return 'own';
    }
  }
  configure({ toJSON: true });
  configure({});
  const Late = defineClass(
    class {
      id = 1;
      secret = 2;
    },
    { id: {} },
  );
  expect(JSON.stringify([new Early(), new Late()])).toBe('[{"id":1},{"id":1}]');
  configure({ toJSON: false });
  expect(JSON.stringify([new Early(), new Late()])).toBe('["own",{"id":1,"secret":2}]');
  expect(() => configure({ toJSON: 'yes' as never })).toThrow('toJSON must be true or false');
});

test('a hook may call JSON.stringify on its own instance', () => {
  @JsonClass({ toJSON: true })
  class Hooked {
    id = 1;
    marshalJSON() {
      return JSON.stringify(this);
    }
  }
  expect([JSON.stringify(new Hooked()), marshalToString(new Hooked())]).toEqual(['{"id":1}', '{"id":1}']);
});
