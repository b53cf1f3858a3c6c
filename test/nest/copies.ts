// Interceptors that copy a result, and the option that gives them the wire form.
import { ClassSerializerInterceptor, ConflictException, Controller, Get, Sse, UseInterceptors } from '@nestjs/common';
import { Exclude, Expose, plainToInstance, Transform } from 'class-transformer';
import { Json, t, toPlain } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { delay, map, of, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { ACCOUNT, Account, AS_ADMIN, byHeader, listening, mapping, platforms, start } from './support.js';

/** Copies every object, and awaits each promise on the way. */
async function resolved(given) {
  const value = await given;
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return Promise.all(value.map(resolved));
  return Object.fromEntries(
    await Promise.all(Object.entries(value).map(async ([key, item]) => [key, await resolved(item)])),
  );
}

const inSnakeCase = (object) =>
  Object.fromEntries(
    Object.entries(object).map(([key, value]) => [key.replace(/[A-Z]/g, (c) => `_${c.toLowerCase()}`), value]),
  );

async function replyOf(platform, result, interceptors, { json = {}, response = {}, init = undefined } = {}) {
  @Controller()
  class Copied {
    @Get() @UseInterceptors(...interceptors) @JsonResponse(response) get() {
      return result();
    }
  }
  const { warnings, nest } = listening('Copied.get');
  const client = await start(platform, [Copied], { json, nest });
  const [first, second] = [await client.send('/', init), await client.send('/', init)];
  expect(second.text).toBe(first.text);
  return { body: first.status === 200 ? JSON.parse(first.text) : first.status, text: first.text, warnings };
}

const account = () => new Account();

class Post {
  @Json(String) role = 'owner';
  @Json(Account) author = { ...new Account() };
  @Json(t.codec({ wire: String, encode: (card) => `**${card.slice(-2)}`, decode: String })) card = '4242';
}

class Legacy {
  @Expose({ name: 'full_name' }) name = 'Ada';
  @Exclude() password = 'secret';
}

class Hooked {
  name = 'Ada';
  pin = '1234';
  marshalJSON() {
    return JSON.stringify({ name: this.name });
  }
}

class Envelope {
  @Json(t.any) data: unknown;
}

class Model {
  values = { name: 'Ada', hash: 'secret' };
  @Json(String) get name() {
    return this.values.name;
  }
  toJSON() {
    return { ...this.values };
  }
}

class Team {
  @Json(String) title = 'Core';
  boss = account();
}

class Lazy {
  @Json(t.any) link = Promise.resolve('signed');
  @Json(t.any) owner = Promise.resolve(account());
}

const spread = mapping((value) => ({ ...value }));
const enveloped = (data) => Object.assign(new Envelope(), { data });

describe('an interceptor that copies the result', () => {
  const POST = { role: 'owner', author: ACCOUNT, card: '**42' };

  test.each([
    ['a spread', account, (user) => ({ ...user, at: 5 }), { ...ACCOUNT, at: 5 }],
    [
      'a spread in an envelope',
      account,
      (user) => ({ role: 'reply', data: { ...user } }),
      { role: 'reply', data: ACCOUNT },
    ],
    ['a rest', account, ({ id: _, ...others }) => others, { name: 'Ada' }],
    ['each item', () => [account(), account()], (users) => users.map((user) => ({ ...user })), [ACCOUNT, ACCOUNT]],
    ['structuredClone', () => ({ users: [account()] }), structuredClone, { users: [ACCOUNT] }],
    ['JSON text', account, JSON.stringify, ACCOUNT],
    ['other keys', account, inSnakeCase, ACCOUNT],
    [
      'changed values',
      account,
      (user) => JSON.parse(JSON.stringify(user).replaceAll('e', 'E').replace('namE', 'name')),
      ACCOUNT,
    ],
    ['another class', account, (user) => Object.assign(new (class Reply {})(), user), ACCOUNT],
    ['a copy beside the instance', account, (user) => ({ ...user, user }), { ...ACCOUNT, user: ACCOUNT }],
    [
      'in place',
      () => ({ items: [account()] }),
      (page) => Object.assign(page, { items: [{ ...page.items[0] }] }),
      { items: [ACCOUNT] },
    ],
    ['a row and a mask inside', () => new Post(), (post) => ({ ...post }), POST],
    ['the same, deeply', () => new Post(), resolved, POST],
    ['a plain neighbour', () => [account(), { id: 2, role: 'owner' }], resolved, [ACCOUNT, { id: 2, role: 'owner' }]],
    ["class-transformer's decorators", () => [new Legacy()], resolved, [{ name: 'Ada' }]],
    ['a hook', () => new Hooked(), (value) => ({ ...value }), { name: 'Ada' }],
    ['in a declared envelope', account, (user) => enveloped([{ ...user }]), { data: [ACCOUNT] }],
    ['by its toJSON', () => new Model(), (model) => JSON.parse(JSON.stringify(model)), { name: 'Ada' }],
    ['out of a hidden property', () => new Team(), ({ boss }) => ({ boss: { ...boss } }), { boss: ACCOUNT }],
    ['out of a promise', () => ({ user: Promise.resolve(account()) }), resolved, { user: ACCOUNT }],
    ["out of a field's promise", () => new Lazy(), resolved, { link: 'signed' }],
  ])('withholds what the class hides, and warns once: %s', async (_, result, copy, expected) => {
    const { body, warnings } = await replyOf('express', result, [mapping((value) => copy(value))]);
    expect(body).toEqual(expected);
    expect(warnings).toEqual([expect.stringMatching(/^An interceptor of Copied\.get .* flatten: true/)]);
  });

  test.each([
    ['has made', mapping((row) => Object.assign(account(), row)), () => ({ password: 'secret 2' }), ACCOUNT],
    ['answers with', { intercept: () => of(account()) }, account, ACCOUNT],
    ['has put around a copy', mapping((user) => enveloped({ ...user })), account, { data: ACCOUNT }],
  ])('withholds it from a copy of an instance that another interceptor %s', async (_, inner, result, expected) => {
    expect((await replyOf('express', result, [spread, inner])).body).toEqual(expected);
  });

  test('withholds it from a copy that is thrown', async () => {
    const conflict = mapping((user) => Promise.reject(new ConflictException({ ...user })));
    expect((await replyOf('express', account, [conflict])).text).toBe(JSON.stringify(ACCOUNT));
  });

  test.each([0, 1])('leaves an envelope alone where %i of the items stay, and none is copied', async (count) => {
    const page = mapping((users) => ({ role: 'owner', data: users.slice(0, count) }));
    expect(await replyOf('express', () => [account(), account()], [page])).toMatchObject({
      body: { role: 'owner', data: Array(count).fill(ACCOUNT) },
      warnings: [],
    });
  });

  test.each(platforms)("keeps to the request's view, on %s", async (platform) => {
    const settings = { response: { groups: byHeader }, init: AS_ADMIN };
    expect((await replyOf(platform, account, [mapping(resolved)], settings)).body).toEqual({
      ...ACCOUNT,
      role: 'owner',
    });
  });

  test("holds beside a route's type", async () => {
    const rows = () => [{ ...account() }];
    const first = mapping((data) => ({ data, first: data[0] }));
    expect((await replyOf('express', rows, [first], { response: { type: [Account] } })).body).toEqual({
      data: [ACCOUNT],
      first: ACCOUNT,
    });
    class Nameless extends Account {
      @Json('-') name = 'secret';
    }
    const copy = mapping(resolved);
    expect((await replyOf('express', () => new Nameless(), [copy], { response: { type: Account } })).body).toEqual({
      id: 1,
    });
  });

  class Own {
    @Expose() role: string;
  }

  test.each([
    ['an envelope', (user) => ({ user, role: user.role }), { user: ACCOUNT, role: 'owner' }],
    ['a view of its choice', (user) => toPlain(user, { groups: ['admin'] }), { ...ACCOUNT, role: 'owner' }],
    [
      'a class that asks for a field',
      (user) => plainToInstance(Own, user, { excludeExtraneousValues: true }),
      { role: 'owner' },
    ],
    ['something else', () => ({ password: 'new' }), { password: 'new' }],
  ])('gets the instance, and may send %s', async (_, change, expected) => {
    const checked = (user) => user instanceof Account && change(user);
    expect(await replyOf('express', account, [mapping(checked)])).toMatchObject({ body: expected, warnings: [] });
  });

  test('shows nothing in events or lines that lag behind', async () => {
    const events = {
      intercept: (_, next) =>
        next.handle().pipe(
          delay(1),
          map(({ data }) => ({ data: { ...data } })),
        ),
    };
    const lines = mapping(async function* (users) {
      for await (const user of users) yield { ...user };
    });
    const other = () => Object.assign(account(), { password: 'secret 2' });
    @Controller()
    class Feeds {
      @Sse('events') @UseInterceptors(events) events() {
        return of({ data: account() }, { data: other() });
      }
      @Get('lines') @UseInterceptors(lines) async *lines() {
        yield* [account(), other()];
      }
    }
    const { get } = await start('express', [Feeds]);
    const json = JSON.stringify(ACCOUNT);
    expect((await get('/events')).match(/(?<=^data: ).*/gm)).toEqual([json, json]);
    expect(await get('/lines')).toBe(`${json}\n${json}\n`);
  });

  test('shows nothing of an earlier result that it has stored as JSON', async () => {
    let stored: string;
    const store = (user) => {
      stored = JSON.stringify(user);
    };
    const cache = { intercept: (_, next) => (stored ? of(JSON.parse(stored)) : next.handle().pipe(tap(store))) };
    expect((await replyOf('express', account, [cache])).body).toEqual(ACCOUNT);
  });
});

describe('flatten', () => {
  const json = { flatten: true };

  class Photo {
    @Json(String, { name: 'photo_url' })
    @Transform(async ({ value }) => `signed/${value}`, { toPlainOnly: true })
    path = 'a.png';
    @Json(Account) owner = Promise.resolve({ ...account() });
    @Json(BigInt) id = 9007199254740993n;
  }
  class OldPhoto {
    @Transform(async ({ value }) => `signed/${value}`, { toPlainOnly: true }) path = 'a.png';
    @Exclude() bucket = 'secret';
  }
  const PHOTO = `{"photo_url":"signed/a.png","owner":${JSON.stringify(ACCOUNT)},"id":9007199254740993}`;

  test.each(platforms)('gives interceptors the wire form with its promises, on %s', async (platform) => {
    const result = () => ({ photos: [new Photo(), new OldPhoto()], later: Promise.resolve(account()) });
    expect(await replyOf(platform, result, [mapping(resolved)], { json })).toMatchObject({
      text: `{"photos":[${PHOTO},{"path":"signed/a.png"}],"later":${JSON.stringify(ACCOUNT)}}`,
      warnings: [],
    });
  });

  test("applies the route's type and view first", async () => {
    const settings = { json, response: { type: [Account], groups: byHeader }, init: AS_ADMIN };
    const wrap = mapping((data) => ({ first: { ...data[0] } }));
    expect((await replyOf('express', () => [{ ...account() }], [wrap], settings)).body).toEqual({
      first: { ...ACCOUNT, role: 'owner' },
    });
  });

  test('writes the result of a promise for its own groups, whatever ran in between', async () => {
    class Note {
      @Json(String, { groups: ['editor'] }) draft = 'secret';
    }
    const editing = () => toPlain(new Note(), { groups: ['editor'] });
    const result = () => ({ note: Promise.resolve(new Note()) });
    for (const [role, note] of [
      ['reader', {}],
      ['editor', { draft: 'secret' }],
    ]) {
      const settings = { json, response: { groups: byHeader }, init: { headers: { role } } };
      const between = mapping((data) => editing() && resolved(data));
      expect((await replyOf('express', result, [between], settings)).body).toEqual({ note });
    }
  });

  test('leaves a result with no rules as it is', async () => {
    const result = () => ({ at: new Date(0) });
    expect((await replyOf('express', result, [mapping(({ at }) => [at.getTime()])], { json })).body).toEqual([0]);
  });

  test('ClassSerializerInterceptor hands promises on too', async () => {
    const photo = () => Object.assign(new Photo(), { id: 1n });
    expect((await replyOf('express', photo, [mapping(resolved), ClassSerializerInterceptor])).text).toBe(
      PHOTO.replace('9007199254740993', '1'),
    );
  });

  test('a promise that nobody awaits is an error, and so is one that fails', async () => {
    const photo = () => Object.assign(new Photo(), { id: 1n });
    expect((await replyOf('express', photo, [mapping((data) => ({ data }))], { json })).body).toBe(500);
    const failing = () => Object.assign(photo(), { owner: Promise.reject(new Error()) });
    expect((await replyOf('express', failing, [mapping(resolved)], { json })).body).toBe(500);
  });

  describe('an interceptor that replays an earlier result', () => {
    class Named {
      @Json(String, { name: 'full_name' }) name = 'Ada';
      @Json(String, { groups: ['admin'] }) role = 'owner';
    }

    async function replaysOf(response, keep, ...inits) {
      let stored: unknown;
      const store = (body) => {
        stored = keep(body);
      };
      @Controller()
      class Replayed {
        @Get()
        @UseInterceptors({ intercept: (_, next) => (stored ? of(stored) : next.handle().pipe(tap(store))) })
        @JsonResponse(response)
        get() {
          return new Named();
        }
      }
      const { send } = await start('express', [Replayed], { json });
      const replies = [];
      for (const init of inits) replies.push(await send('/', init));
      return { bodies: replies.map(({ status, text }) => (status === 200 ? JSON.parse(text) : status)) };
    }

    const [same, NAMED] = [(body) => body, { full_name: 'Ada' }];
    const ADMIN = { ...NAMED, role: 'owner' };

    test('sends a wire form as it is, to its own view only', async () => {
      const { bodies } = await replaysOf({ type: Named, groups: byHeader }, same, AS_ADMIN, AS_ADMIN, {});
      expect(bodies).toEqual([ADMIN, ADMIN, 500]);
    });

    test('is refused under a type if it has stored a copy', async () => {
      expect((await replaysOf({ type: Named }, structuredClone, {}, {})).bodies).toEqual([NAMED, 500]);
    });

    test.each([structuredClone, JSON.stringify])("is refused under a request's groups after %o", async (keep) => {
      expect((await replaysOf({ groups: byHeader }, keep, AS_ADMIN, {})).bodies).toEqual([ADMIN, 500]);
    });
  });

  test('must be true or false', async () => {
    await expect(start('express', [], { json: { flatten: 'yes' } })).rejects.toThrow('flatten must be true or false');
  });
});
