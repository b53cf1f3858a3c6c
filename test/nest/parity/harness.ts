// Runs one application at each step of its migration, and holds every step against stock Nest.
//
// A scenario is a function that makes the application anew. It is given:
// - `json(options, ...old)`: `@Json(options)` where the class is migrated, and else the decorators that it replaces.
// - `dto`: goes on every DTO, so that the warnings of this run can be told from those about earlier classes.
// - `got(value)`: notes what a handler got, and gives it back.
// - `has(name)`: whether a class is migrated.
//
// A variant puts something around the application, which must change no answer. It is a function that is given the
// scenario's parts, and:
// - `serve(parts)`: starts the application, makes the calls, and closes it. `serve(parts, prepare)` awaits
//   `prepare(started)` before the first call.
// - `isStock` and `platform`.
import { Logger, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { expect } from 'vitest';
import { adapterFor } from '../support.js';
import { freePort, HOST, PROTO } from './clients.js';
import { DIFFERENCES } from './differences.js';
import { expectValid, lostFrom } from './documents.js';

let runs = 0;
const withoutRun = (value) => JSON.parse(JSON.stringify(value).replace(/Run\d+x/g, ''));

function outline(value) {
  if (value instanceof Date) return `Date ${value.toJSON()}`;
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Promise) return 'Promise';
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? 'NaN' : value;
  if (Array.isArray(value)) return value.map(outline);
  const name = value.constructor?.name;
  const entries = Object.entries(value).map(([key, inner]) => [key, outline(inner)]);
  return { ...(name && !/^(Object|Empty|NullObject)$/.test(name) && { class: name }), ...Object.fromEntries(entries) };
}

export async function launch(parts, { isStock, platform, logger }) {
  const { controllers, providers, imports = [], options } = parts;
  @Module({ imports: isStock ? imports : [JsonModule.forRoot(options), ...imports], controllers, providers })
  class App {}
  const tcpPort = parts.tcp && (await freePort());
  const microservice = parts.isGrpc
    ? { transport: Transport.GRPC, options: { ...PROTO, url: `${HOST}:${tcpPort}` } }
    : { transport: Transport.TCP, options: { host: HOST, port: tcpPort } };
  const settings = { logger, abortOnError: false, forceCloseConnections: true };
  if (parts.tcp === 'alone') {
    const app = await NestFactory.createMicroservice(App, { ...microservice, ...settings });
    parts.setUp?.(app);
    await app.listen();
    return { app, tcpPort };
  }
  const app = await NestFactory.create(App, await adapterFor(platform), settings);
  try {
    app.useWebSocketAdapter(new WsAdapter(app));
    parts.setUp?.(app);
    const document = withoutRun(SwaggerModule.createDocument(app, new DocumentBuilder().build()));
    if (parts.tcp) app.connectMicroservice(microservice, { inheritAppConfig: parts.tcp === 'inheriting' });
    await app.startAllMicroservices();
    await app.listen(0, HOST);
    return { app, tcpPort, document, port: app.getHttpServer().address().port };
  } catch (error) {
    await app.close();
    throw error;
  }
}

export async function close({ app }) {
  app.getHttpServer?.().closeAllConnections();
  await app.close();
}

/** `migrated` is absent for stock Nest. */
async function run(scenario, platform, variant, migrated?) {
  const suffix = `Run${++runs}x`;
  const classes = new Set();
  const has = (name) => migrated?.includes(name) === true;
  let received = [];
  const parts = scenario({
    has,
    json:
      (options?, ...old) =>
      (target, property, descriptor?) => {
        classes.add(target.constructor.name);
        for (const decorate of has(target.constructor.name) ? [Json(options)] : old)
          decorate(target, property, descriptor);
      },
    dto: (type) => Object.defineProperty(type, 'name', { value: type.name + suffix }),
    got: (value) => {
      received.push(outline(value));
      return value;
    },
  });

  const logged = { warnings: [], errors: [] };
  const keep = (list) => (message) => String(message).includes(suffix) && list.push(withoutRun(String(message)));
  const logger = { log() {}, warn: keep(logged.warnings), error: keep(logged.errors) };
  const result = { parts, has, classes: [...classes], outcomes: {} };
  const isStock = migrated === undefined;
  async function serve(served, prepare?) {
    let started: Awaited<ReturnType<typeof launch>>;
    try {
      started = await launch(served, { isStock, platform, logger });
    } catch (error) {
      return { ...result, refusal: withoutRun(error.message) };
    }
    const atStart = [...logged.warnings];
    try {
      await prepare?.(started);
      // Nest has one logger for the process, which is that of the last application to start.
      Logger.overrideLogger(logger);
      for (const [name, [call]] of Object.entries(parts.calls)) {
        received = [];
        result.outcomes[name] = withoutRun({ ...(await call(started)), got: received });
      }
    } finally {
      await close(started);
    }
    return { ...result, document: started.document, atStart, ...logged };
  }
  return variant(parts, { serve, isStock, platform });
}

/** The kinds of difference that scenarios have met. */
export const met = new Set();

/** `calls` has, for each name: the call, what stock Nest must give, and the difference that this step is allowed. */
async function compare(stock, step, label) {
  const { calls, warns = [], logs = [], refuses, undocuments = [] } = step.parts;
  expect(step.refusal, label).toEqual(refuses ? expect.stringMatching(refuses) : undefined);
  if (refuses) return;
  const matching = (patterns) => patterns.filter(Boolean).map((pattern) => expect.stringMatching(pattern));
  expect.soft(step.atStart, `${label}: warnings at start-up`).toEqual(matching(warns));
  expect
    .soft(step.warnings.slice(step.atStart.length), `${label}: later warnings`)
    .toEqual(matching(step.parts.warnsLater ?? []));
  expect.soft(step.errors, `${label}: errors`).toEqual(expect.arrayContaining(matching(logs)));
  for (const [name, [, , difference]] of Object.entries(calls)) {
    const [kind, changes] = difference || [];
    const before = stock.outcomes[name];
    expect.soft(step.outcomes[name], `${label}: ${name}`).toEqual({ ...before, ...changes });
    if (kind === undefined) continue;
    expect(Object.keys(DIFFERENCES)).toContain(kind);
    expect.soft(step.outcomes[name], `${label}: ${name} is said to differ`).not.toEqual(before);
    if (kind === 'reported') expect(step.warnings, `${label}: ${name} is said to be reported`).not.toEqual([]);
    met.add(kind);
  }
  if (step.document === undefined) return;
  await expectValid(step.document);
  expect.soft(lostFrom(stock.document, step.document), `${label}: Swagger`).toEqual(undocuments.filter(Boolean));
  step.parts.checkDocument?.(step.document);
}

const alone = (parts, { serve }) => serve(parts);

export async function checkParity(scenario, platform, variant = alone) {
  const stock = await run(scenario, platform, variant);
  expect(stock.refusal).toBeUndefined();
  for (const [name, [, expected]] of Object.entries(stock.parts.calls)) {
    expect.soft(stock.outcomes[name], `stock: ${name}`).toMatchObject(expected);
  }
  const { classes } = stock;
  const steps = [[], ...classes.map((name) => [name]), ...(classes.length > 1 ? [classes] : [])];
  for (const migrated of steps) {
    await compare(stock, await run(scenario, platform, variant, migrated), migrated.join(' and ') || 'forRoot alone');
  }
}
