import { Body, Controller, Get, ParseArrayPipe, Post, Query, ValidationPipe } from '@nestjs/common';
import { ClientTCP, MessagePattern, Payload, Transport } from '@nestjs/microservices';
import { ApiBody, ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import Ajv from 'ajv';
import { plainToInstance, Transform, Type } from 'class-transformer';
import { IsInt, IsString, Min, ValidateNested } from 'class-validator';
import { Json, JsonClass, jsonSchema, t, unmarshal } from 'classwire';
import { IntersectionType, JsonPipe, OmitType, PartialType, PickType } from 'classwire/nest';
import { lastValueFrom } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort, HOST } from './parity/clients.js';
import { expectValid } from './parity/documents.js';
import { create, listening, platforms, start } from './support.js';

const OBJECTS = { partial: 'objects' } as const;
const NEEDED = { required: true };

class Site {
  @Json(String, NEEDED) city: string;
  @Json(String) land = 'NL';
}

class Item {
  @Json(String, NEEDED) sku: string;
  @Json(t.int) count = 1;
  @Json(Site) from: Site;
}

class Cart {
  @Json(String, NEEDED) title: string;
  @Json(Site) site: Site;
  @Json([Item]) items: Item[];
}

class CartPatch extends PartialType(Cart, OBJECTS) {}
class LoosePatch extends PartialType(Cart, { partial: true }) {}
class KeyedPatch extends CartPatch {
  @Json(t.int, NEEDED) id: number;
}

const echo = (value) => JSON.stringify(value);

/** A controller with a route for each entry: the parameter's class, its pipes, and perhaps more decorators. */
function routes(entries) {
  @Controller()
  class Routes {}
  for (const [name, [type, pipes = [], ...decorators]] of Object.entries(entries)) {
    const descriptor = { value: { [name]: (body) => echo(body) }[name], configurable: true, writable: true };
    Object.defineProperty(Routes.prototype, name, descriptor);
    Reflect.defineMetadata('design:paramtypes', [type], Routes.prototype, name);
    Body(...pipes)(Routes.prototype, name, 0);
    for (const decorate of [Post(name), ...decorators]) decorate(Routes.prototype, name, descriptor);
  }
  return Routes;
}

/** Gives a function that sends bodies to a route, and gives what the handler got, or else the status. */
async function serve(entries, options = {}, platform = 'express') {
  const { post } = await start(platform, [routes(entries)], options);
  const answer = ({ status, text }) => (status === 201 ? JSON.parse(text) : status);
  return (name, ...bodies) => Promise.all(bodies.map(async (body) => answer(await post(`/${name}`, echo(body)))));
}

const PROBES = [{ site: {}, items: [{ sku: 'a' }] }, { items: [{}] }, { items: [{ sku: 'a', from: {} }] }];
const WHOLE_ITEMS = [{ site: {}, items: [{ sku: 'a', count: 1 }] }, 400, 400];

describe("a PartialType with partial: 'objects'", () => {
  const byHand = { transform: (value, { metatype }) => plainToInstance(metatype, value) };
  const ways = {
    plain: [CartPatch],
    piped: [Object, [new JsonPipe(CartPatch)]],
    validated: [CartPatch, [new ValidationPipe({ transform: true, whitelist: true })]],
    byHand: [CartPatch, [byHand]],
    chosen: [LoosePatch, [new JsonPipe(undefined, OBJECTS)]],
    subclass: [class extends CartPatch {}],
    picked: [PickType(CartPatch, ['site', 'items'])],
    omitted: [OmitType(CartPatch, ['title'])],
    again: [PartialType(CartPatch)],
    first: [IntersectionType(CartPatch, LoosePatch)],
    last: [IntersectionType(PartialType(Cart), CartPatch)],
  };

  describe.each(platforms)('on %s', (platform) => {
    test.each(['nest', 'once'])('has whole items with the parser %s', async (bodyParser) => {
      const lists = {
        list: [Array, [new JsonPipe([CartPatch])]],
        array: [Array, [new ParseArrayPipe({ items: CartPatch })]],
      };
      const send = await serve({ ...ways, ...lists, loose: [LoosePatch] }, { json: { bodyParser } }, platform);
      for (const name of Object.keys(ways)) expect([name, await send(name, ...PROBES)]).toEqual([name, WHOLE_ITEMS]);
      for (const name of Object.keys(lists))
        expect(await send(name, ...PROBES.map((body) => [body]))).toEqual([[WHOLE_ITEMS[0]], 400, 400]);
      expect(await send('loose', ...PROBES)).toEqual(PROBES);
    });
  });

  test("is not loosened by the application's default", async () => {
    const send = await serve({ plain: [CartPatch] }, { json: { request: { partial: true } } });
    expect(await send('plain', ...PROBES)).toEqual(WHOLE_ITEMS);
  });

  test('has whole items in a query and a form, where an empty value is absent unless it is required', async () => {
    class Bound {
      @Json(t.int, NEEDED) low: number;
      @Json(t.int) high = 9;
    }
    class Filter {
      @Json([Bound]) bounds: Bound[];
    }
    class FilterPatch extends PartialType(Filter, OBJECTS) {}
    @Controller()
    class Filters {
      @Get() find(@Query() filter: FilterPatch) {
        return echo(filter);
      }
      @Post() post(@Body() filter: FilterPatch) {
        return echo(filter);
      }
    }
    const setUp = (app) => app.getHttpAdapter().getInstance().set('query parser', 'extended');
    const { send, post } = await start('express', [Filters], { setUp });
    for (const ask of [(text) => send(`/?${text}`), (text) => post('/', text, 'application/x-www-form-urlencoded')]) {
      expect(JSON.parse((await ask('bounds[0][low]=1&bounds[0][high]=')).text)).toEqual({
        bounds: [{ low: 1, high: 9 }],
      });
      for (const text of ['bounds[0][high]=1', 'bounds[0][low]=']) expect((await ask(text)).status).toBe(400);
    }
  });

  test('has whole items in a message', async () => {
    @Controller()
    class Carts {
      @MessagePattern('change') change(@Payload() patch: CartPatch) {
        return echo(patch);
      }
    }
    const options = { host: HOST, port: await freePort() };
    const setUp = (app) => {
      app.connectMicroservice({ transport: Transport.TCP, options });
      return app.startAllMicroservices();
    };
    await start('express', [Carts], { setUp });
    const client = new ClientTCP(options);
    onTestFinished(() => client.close());
    const ask = (body) => lastValueFrom(client.send('change', body)).then(JSON.parse, () => 400);
    expect(await Promise.all(PROBES.map(ask))).toEqual(WHOLE_ITEMS);
  });

  test('takes no null in an item for a field that cannot hold it', async () => {
    const send = await serve({ plain: [CartPatch] });
    expect(await send('plain', { items: [{ sku: null }] }, { items: [{ sku: 'a', count: null }] })).toEqual([400, 400]);
  });

  test('has whole items where class-transformer has a hand in them', async () => {
    class Crate {
      @Type(() => Item) one: Item;
      @Type(() => Item) many: Item[];
    }
    class Pallet {
      @Json(Site) @Type(() => Site) @Transform(({ value }) => value) site: Site;
    }
    class Load {
      @Json([Item]) @Type(() => Item) @Transform(({ value }) => value) items: Item[];
      @Json(Site) @Type(() => Site) @Transform(({ value }) => value) site: Site;
      @Json([Pallet]) pallets: Pallet[];
      @Json(Crate) crate: Crate;
      @Json([Crate]) crates: Crate[];
    }
    const send = await serve({ load: [PartialType(Load, OBJECTS)] });
    expect(await send('load', ...PROBES)).toEqual(WHOLE_ITEMS);
    const incomplete = [{ pallets: [{ site: {} }] }, { crate: { many: [{}] } }, { crates: [{ one: {} }] }];
    expect(await send('load', ...incomplete)).toEqual([400, 400, 400]);
    expect(await send('load', { crate: { one: {} }, crates: [{ one: { sku: 'a' } }] })).toEqual([
      { crate: { one: {} }, crates: [{ one: { sku: 'a', count: 1 } }] },
    ]);
  });

  test("spares what is absent from a nested object class-validator's rules, but nothing in an item", async () => {
    class Room {
      @Json(String) @IsString() name: string;
      @Json(t.int) @Min(0) floor = 0;
    }
    class House {
      @Json(Room) @ValidateNested() hall: Room;
      @Json([Room]) @ValidateNested() rooms: Room[];
      @Json(t.map(String, Room)) @ValidateNested() named: Map<string, Room>;
    }
    class HousePatch extends PartialType(House, OBJECTS) {
      @Json(t.int) @IsInt() version: number;
    }
    const send = await serve({
      own: [HousePatch],
      piped: [HousePatch, [new ValidationPipe({ transform: true })]],
      rooms: [Array, [new JsonPipe([Room], OBJECTS)]],
    });
    const refused = [{ hall: { floor: -1 } }, { hall: { name: null } }, { rooms: [{}] }, { named: { a: {} } }];
    for (const name of ['own', 'piped']) {
      expect(await send(name, { version: 1, hall: {}, rooms: [{ name: 'a' }] }, {})).toEqual([
        { version: 1, hall: {}, rooms: [{ name: 'a', floor: 0 }] },
        400,
      ]);
      expect(await send(name, ...refused.map((body) => ({ version: 1, ...body })))).toEqual([400, 400, 400, 400]);
    }
    expect(await send('rooms', [{}])).toEqual([400]);
  });

  test.each([false, 'object', 1, null])('cannot be asked for with %s', (partial) => {
    expect(() => PartialType(Cart, { partial })).toThrow(/must be 'objects' or true/);
  });
});

describe('a subclass of a PartialType', () => {
  test('requires what it marks so, until it is made partial again', async () => {
    class Titled extends PartialType(Cart) {
      @Json(String, NEEDED) title: string;
    }
    @JsonClass({ required: true })
    class Versioned extends CartPatch {
      @Json(t.int) id: number;
      @Json(String, { required: false }) reason = 'none';
    }
    class Id {
      @Json(t.int, NEEDED) id: number;
    }
    const keyed = {
      added: [KeyedPatch],
      picked: [PickType(KeyedPatch, ['id'])],
      joined: [IntersectionType(KeyedPatch, LoosePatch)],
      withId: [IntersectionType(Id, PartialType(Cart))],
    };
    const send = await serve({ ...keyed, titled: [Titled], versioned: [Versioned], again: [PartialType(KeyedPatch)] });
    for (const name of Object.keys(keyed))
      expect(await send(name, { id: 1 }, {}, { id: null })).toEqual([{ id: 1 }, 400, 400]);
    expect(await send('titled', { title: 'a', site: {} }, {})).toEqual([{ title: 'a', site: {} }, 400]);
    expect(await send('versioned', { id: 1 }, {})).toEqual([{ id: 1, reason: 'none' }, 400]);
    expect(await send('again', {})).toEqual([{}]);
  });

  test('requires a field under a path, beside an optional one', async () => {
    class Named {
      @Json(String, { path: ['meta', 'name'], required: true }) name: string;
    }
    class NamedPatch extends PartialType(Named, OBJECTS) {
      @Json(t.int, { path: ['meta', 'id'], required: true }) id: number;
    }
    const send = await serve({ named: [NamedPatch] });
    expect(await send('named', { meta: { id: 1 } }, { meta: {} }, {})).toEqual([{ id: 1 }, 400, 400]);
  });
});

test('a PartialType with no choice is warned of once, if an item has a required field', async () => {
  class Part {
    @Json(String, NEEDED) code: string;
  }
  class Box {
    @Json(Part) part: Part;
    @Json(() => Box) inner: Box;
  }
  class Shelf {
    @Json(t.union('kind', { box: Box })) top: Box;
    @Json(t.record(t.keyed({ box: Box }))) boxes: Record<string, Box>;
  }
  class Depot {
    @Json(() => Depot) parent: Depot;
    @Json(t.nullable(Shelf)) shelf: Shelf;
  }
  class Boxes {
    @Json([PartialType(Box)]) boxes: Box[];
  }
  class OpenDepot extends PartialType(Depot) {}
  class OpenUnused extends PartialType(Depot) {}
  class OpenPiped extends PartialType(Depot) {}
  class OpenBox extends PartialType(Box) {}
  class OpenBoxes extends PartialType(Boxes) {}
  class OpenChosen extends PartialType(OpenUnused, { partial: true }) {}
  class OpenJoined extends IntersectionType(OpenChosen, PartialType(Shelf)) {}
  const { warnings, nest } = listening('is a PartialType');
  const entries = {
    one: [OpenDepot],
    list: [Array, [new JsonPipe([OpenDepot])]],
    piped: [OpenPiped, [new JsonPipe(undefined, { partial: true })]],
    box: [OpenBox],
    boxes: [OpenBoxes],
    chosen: [OpenChosen],
    objects: [CartPatch],
    loose: [LoosePatch],
    joined: [OpenJoined],
  };
  await serve(entries, { nest });
  const about = (name) => expect.stringMatching(`^${name} .* Part\\.code.*partial: 'objects'.*partial: true`);
  expect(warnings).toEqual([about('OpenDepot'), about('OpenJoined')]);
});

describe('Swagger', () => {
  const build = (app) => JSON.parse(echo(SwaggerModule.createDocument(app, new DocumentBuilder().build())));

  class Person {
    @Json(String, NEEDED) name: string;
    @Json(Site) home: Site;
  }
  class Shop {
    @Json(String, NEEDED) title: string;
    @Json(Site) @ApiProperty({ description: 'Where', required: false }) site: Site;
    @Json([Item]) @ApiProperty({ type: [Item], required: false }) items: Item[];
    @Json(t.record(Item)) byKey: Record<string, Item>;
    @Json(t.union('kind', { item: Item })) tagged: Item;
    @Json(t.keyed({ item: Item })) keyed: Item;
    @Json(t.oneOf(Item, Person)) either: Item;
    @Json(Site, { path: ['deep', 'site'], required: false }) deep: Site;
    @Json(() => Shop) parent: Shop;
    @Json(() => [Shop]) branches: Shop[];
    @Json([KeyedPatch]) carts: KeyedPatch[];
  }
  class ShopPatch extends PartialType(Shop, OBJECTS) {}
  class LooseShop extends PartialType(Shop, { partial: true }) {}
  class Batch {
    @Json(ShopPatch) patch: ShopPatch;
  }

  /** A body, and whether it is taken whole (but for its title), under 'objects', and under true. */
  const BODIES = [
    [{}, true, true, true],
    [{ site: {} }, false, true, true],
    [{ items: [{ sku: 'a' }] }, true, true, true],
    [{ items: [{}] }, false, false, true],
    [{ items: [{ sku: 'a', from: {} }] }, false, false, true],
    [{ byKey: { a: {} } }, false, false, true],
    [{ tagged: { kind: 'item', from: {} } }, false, true, true],
    [{ tagged: {} }, false, false, false],
    [{ keyed: { item: {} } }, false, true, true],
    [{ either: { name: 'a', home: {} } }, false, true, true],
    [{ either: {} }, false, false, false],
    [{ deep: { site: {} } }, false, true, true],
    [{ parent: { parent: { site: {} } } }, false, true, true],
    [{ parent: { items: [{}] } }, false, false, true],
    [{ branches: [{}] }, false, false, true],
    [{ branches: [{ title: 'a', site: {} }] }, false, false, true],
    [{ branches: [{ title: 'a', carts: [{ id: 1, site: {} }] }] }, false, true, true],
    [{ carts: [{ id: 1, site: {} }] }, false, true, true],
    [{ carts: [{ id: 1, items: [{}] }] }, false, false, true],
    [{ carts: [{}] }, false, false, false],
  ];
  const column = (at) => BODIES.map((row) => row[at]);
  const [bodies, whole, objects, loose] = [0, 1, 2, 3].map(column);

  /** Gives the document, and a check that it and the server both give the expected verdicts. */
  async function documented(entries, json = {}) {
    let document: ReturnType<typeof build>;
    const setUp = (app) => {
      document = build(app);
    };
    const send = await serve(entries, { setUp, json });
    await expectValid(document);
    const ajv = new Ajv({ strict: false });
    const agree = async (name, sent, expected) => {
      const { schema } = document.paths[`/${name}`].post.requestBody.content['application/json'];
      const accepts = ajv.compile({ ...schema, components: document.components });
      const served = (await send(name, ...sent)).map((answer) => answer !== 400);
      expect({ name, served, told: sent.map((body) => accepts(body)) }).toEqual({
        name,
        served: expected,
        told: expected,
      });
    };
    return { document, agree };
  }

  test('requires what the server does', async () => {
    const { document, agree } = await documented({
      objects: [ShopPatch],
      loose: [LooseShop],
      whole: [Shop],
      batch: [Batch],
      pipedObjects: [Shop, [new JsonPipe(undefined, OBJECTS)]],
      pipedLoose: [Object, [new JsonPipe(Shop, { partial: true })]],
      overruled: [LooseShop, [new JsonPipe(undefined, OBJECTS)], ApiBody({ type: LooseShop, description: 'Kept' })],
      patches: [Array, [new JsonPipe([ShopPatch])], ApiBody({ type: [ShopPatch] })],
      shops: [Array, [new JsonPipe([Shop], { partial: true })], ApiBody({ type: [Shop] })],
    });
    const inLists = bodies.map((body) => [body]);
    for (const name of ['objects', 'pipedObjects', 'overruled']) await agree(name, bodies, objects);
    for (const name of ['loose', 'pipedLoose']) await agree(name, bodies, loose);
    await agree('patches', inLists, objects);
    await agree('shops', inLists, loose);
    await agree('whole', [{}, ...bodies.map((body) => ({ title: 'a', ...body }))], [false, ...whole]);
    await agree(
      'batch',
      bodies.map((patch) => ({ patch })),
      whole,
    );

    const { schemas } = document.components;
    const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
    expect(document.paths['/objects'].post.requestBody.content['application/json'].schema).toEqual(ref('ShopPatch'));
    expect(document.paths['/overruled'].post.requestBody.description).toBe('Kept');
    expect(schemas.ShopPatch.properties).toMatchObject({
      site: { description: 'Where', allOf: [ref('Site_partial')] },
      items: { items: ref('Item') },
      parent: ref('Shop_partial_objects'),
    });
  });

  test('agrees with jsonSchema', () => {
    for (const [partial, expected] of [
      ['objects', objects],
      [true, loose],
      [false, whole],
    ]) {
      const accepts = new Ajv().compile(jsonSchema(ShopPatch, { direction: 'input', target: 'draft-07', partial }));
      expect(bodies.map((body) => accepts(body))).toEqual(expected);
    }
  });

  test('keeps the whole components as they are', async () => {
    const alone = build(await create('express', [routes({ whole: [Cart] })])).components.schemas;
    const beside = build(await create('express', [routes({ patch: [CartPatch], loose: [LoosePatch] })]));
    const { Site, Item } = beside.components.schemas;
    expect([Site.required, Item.required]).toEqual([['city'], ['sku']]);
    expect(Object.keys(alone).sort()).toEqual(['Cart', 'Item', 'Site']);
    expect({ Site, Item }).toEqual({ Site: alone.Site, Item: alone.Item });
  });

  test("follows the application's own default, and leaves a result whole", async () => {
    const { document, agree } = await documented(
      { cart: [Cart, [], ApiOkResponse({ type: Cart })] },
      { request: OBJECTS },
    );
    await agree('cart', PROBES, [true, false, false]);
    expect(document.components.schemas.Cart.required).toEqual(['title']);
  });

  test("follows class-validator's nested rules", async () => {
    class Door {
      @Json(String) @ApiProperty() @IsString() colour: string;
      @Json(String) @ApiProperty() knob: string;
    }
    class Hut {
      @Json(Door) @ValidateNested() front: Door;
      @Json(Door) back: Door;
    }
    class HutPatch extends PartialType(Hut, OBJECTS) {}
    class LooseHut extends PartialType(Hut, { partial: true }) {}
    const { agree } = await documented({ objects: [HutPatch], loose: [LooseHut] });
    const sent = [{ front: {} }, { front: { colour: 'a' } }, { back: {} }];
    await agree('objects', sent, [true, true, true]);
    await agree('loose', sent, [false, true, true]);
  });

  test('follows a class that stands for its subclasses', async () => {
    @JsonClass({ tagKey: 'kind' })
    class Pet {}
    @JsonClass({ tag: 'dog' })
    class _Dog extends Pet {
      @Json(String, NEEDED) name: string;
    }
    const { agree } = await documented({ pet: [Pet, [new JsonPipe(undefined, OBJECTS)]], whole: [Pet] });
    await agree('pet', [{ kind: 'dog' }, {}], [true, false]);
    await agree('whole', [{ kind: 'dog' }, { kind: 'dog', name: 'a' }], [false, true]);
  });
});

test('the inlined record of a mapped type takes no key of a member that it leaves out', () => {
  class Open {
    @Json('-') role = 'user';
    @Json(Number, { readOnly: true }) id = 1;
    @Json(t.record(t.any), { inline: true }) rest = {};
  }
  expect(unmarshal('{"role":"admin","id":2,"a":1}', PickType(Open, ['rest'])).rest).toEqual({ a: 1 });
});
