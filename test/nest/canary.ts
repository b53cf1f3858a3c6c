// No reply depends on a hidden value, on the routes where classwire does not write the instances itself.
import { inspect } from 'node:util';
import { ApolloDriver } from '@nestjs/apollo';
import { ClassSerializerInterceptor, Controller, Get, UseInterceptors } from '@nestjs/common';
import { ExternalContextCreator } from '@nestjs/core';
import { GraphQLModule, Query, Resolver, TypeMetadataStorage } from '@nestjs/graphql';
import * as classwire from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { expect, test } from 'vitest';
import { chooser, graph, VIEW } from '../../support/canary-graphs.js';
import { create, mapping, start } from './support.js';

/** The last few have a copy of a value that writing would refuse. */
const SEEDS = [...Array.from({ length: 45 }, (_, index) => index + 1), 102, 236, 322, 421];
const MARKERS = ['canary-one', 'canary-two'];

/** A class with a handler for each seed, which gives a value with the marker of the moment. */
function handlers(decorators, { isBound, hasMasks }) {
  const state = { marker: MARKERS[0] };
  class Handlers {}
  for (const seed of SEEDS) {
    const { type, value } = graph(classwire, chooser(seed), 2, hasMasks);
    const name = `seed${seed}`;
    const descriptor = { value: () => value(chooser(seed), { ...state, isBound }), writable: true };
    Object.defineProperty(Handlers.prototype, name, descriptor);
    for (const decorate of [JsonResponse({ ...VIEW, type: isBound ? type : undefined }), ...decorators(name)])
      decorate(Handlers.prototype, name, descriptor);
  }
  return { Handlers, state };
}

/** `call` gives a reply as text, or nothing for a refusal. */
async function expectNoMarker(state, call) {
  const replies = [];
  for (const seed of SEEDS) {
    for (state.marker of MARKERS) replies.push(await call(`seed${seed}`));
    expect.soft(replies.at(-1), `seed ${seed}`).toEqual(replies.at(-2));
  }
  // The values have to get through, or they would prove little.
  expect(replies.filter((reply) => /open\d+.{1,4}open/.test(reply)).length / replies.length).toBeGreaterThan(0.4);
}

function copied(value, depth) {
  if (typeof value !== 'object' || value === null || depth === 0 || 'then' in value) return value;
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, copied(item, depth - 1)]));
  if (Symbol.iterator in value)
    return 'get' in value ? copied(new Map(value), depth) : [...value].map((item) => copied(item, depth - 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copied(item, depth - 1)]));
}

const copying = (depth) => mapping((value) => copied(value, depth));

test.each([
  ['a spread', {}, [copying(1)], false],
  ['a copy of three levels', {}, [copying(3)], false],
  ['a deep copy', {}, [copying(Infinity)], false],
  ['a deep copy, under a type', {}, [copying(Infinity)], true],
  ['flatten', { flatten: true }, [copying(Infinity)], false],
  ['flatten, under a type', { flatten: true }, [copying(Infinity)], true],
])('no body depends on a marker after %s', async (_, json, interceptors, isBound) => {
  const { Handlers, state } = handlers((name) => [Get(name), UseInterceptors(...interceptors)], {
    isBound,
    hasMasks: true,
  });
  Controller()(Handlers);
  const { get } = await start('express', [Handlers], { json });
  await expectNoMarker(state, (name) => get(`/${name}`));
});

// gRPC has the same masker, and a schema that could not hold these values.
test.each([
  ['alone', {}, false],
  ['under a type', {}, true],
  ['flattened', { flatten: true }, false],
])('no reply by property names depends on a marker, %s', async (_, json, isBound) => {
  const { Handlers, state } = handlers(() => [], { isBound, hasMasks: false });
  const app = await (await create('express', [], { json, providers: [Handlers] })).init();
  const instance = app.get(Handlers);
  const options = { interceptors: true, filters: false };
  await expectNoMarker(state, (name) =>
    app
      .get(ExternalContextCreator)
      .create(instance, instance[name], name, ...Array(4).fill(undefined), options, 'queue')()
      .then(
        async (reply) => inspect(await new Promise((resolve) => setImmediate(resolve, reply)), { depth: null }),
        String,
      ),
  );
});

/** A schema that asks for every property of a value, but for those that a schema may declare in place of `@Json`. */
function shapeOf(value, types) {
  if (typeof value !== 'object') return { type: 'String', selection: '' };
  if (Symbol.iterator in value && !('get' in value)) {
    const item = shapeOf([...value][0], types);
    return { ...item, type: `[${item.type}]` };
  }
  const fields = Object.entries(value)
    .filter(([key, item]) => /^(?!undeclared|added)[a-z]+\d*$/.test(key) && typeof item !== 'function')
    .map(([key, item]) => ({ key, ...shapeOf(item, types) }));
  const type = `Type${types.length}`;
  types.push(`type ${type} { none: String ${fields.map((field) => `${field.key}: ${field.type}`).join(' ')} }`);
  return { type, selection: `{ none ${fields.map((field) => `${field.key} ${field.selection}`).join(' ')} }` };
}

test.each([
  ['alone', [], false],
  ['under a type', [], true],
  ['behind ClassSerializerInterceptor', [ClassSerializerInterceptor], false],
])('no answer of GraphQL depends on a marker, %s', async (_, interceptors, isBound) => {
  TypeMetadataStorage.clear();
  const { Handlers, state } = handlers((name) => [Query(name), UseInterceptors(...interceptors)], {
    isBound,
    hasMasks: false,
  });
  Resolver()(Handlers);
  const types = [];
  const shapes = new Map(SEEDS.map((seed) => [`seed${seed}`, shapeOf(Handlers.prototype[`seed${seed}`](), types)]));
  const typeDefs = `${types.join('\n')} type Query { ${[...shapes].map(([name, { type }]) => `${name}: ${type}`).join(' ')} }`;
  const settings = { driver: ApolloDriver, typeDefs, playground: false, includeStacktraceInErrorResponses: false };
  const { post } = await start('express', [], { imports: [GraphQLModule.forRoot(settings)], providers: [Handlers] });
  const ask = async (name) =>
    (await post('/graphql', JSON.stringify({ query: `{ ${name} ${shapes.get(name).selection} }` }))).text;
  await expectNoMarker(state, ask);
});
