import { createRequire } from 'node:module';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { IsEmail, IsInt, Min, MinLength, ValidateNested } from 'class-validator';
import { configure, Json, JsonClass, t } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { concatMap } from 'rxjs';
import { onTestFinished } from 'vitest';

// The parity suite keeps the usual threshold, and so covers the tables.
configure({ jitThreshold: 0 });

const require = createRequire(import.meta.url);
const ADAPTERS = { express: 'ExpressAdapter', fastify: 'FastifyAdapter', node: 'NodeAdapter' };

const { dependencies } = require('../package.json');

export const platforms = Object.keys(ADAPTERS).filter((name) => `@nestjs/platform-${name}` in dependencies);
export const nestVersion = Number(/\d+/.exec(dependencies['@nestjs/core'])[0]);

export const adapterFor = async (platform) => new (await import(`@nestjs/platform-${platform}`))[ADAPTERS[platform]]();

export async function create(
  platform,
  controllers,
  { json = {}, nest = {}, providers = [], imports = [], module = undefined } = {},
) {
  @Module({ imports: json === null ? [] : [module ?? JsonModule.forRoot(json), ...imports], controllers, providers })
  class App {}
  const app = await NestFactory.create(App, await adapterFor(platform), {
    logger: false,
    abortOnError: false,
    forceCloseConnections: true,
    ...nest,
  });
  onTestFinished(() => {
    app.getHttpServer().closeAllConnections();
    return app.close();
  });
  return app;
}

/** Starts an application on loopback, and gives a client for it. */
export async function start(platform, controllers, { setUp = (_app) => {}, ...options } = {}) {
  const app = await create(platform, controllers, options);
  await setUp(app);
  await app.listen(0, '127.0.0.1');
  const url = `http://127.0.0.1:${app.getHttpServer().address().port}`;
  const open = (path, init?) => fetch(url + path, { redirect: 'manual', ...init });
  const send = async (path, init?) => {
    const response = await open(path, init);
    return { status: response.status, headers: response.headers, text: await response.text() };
  };
  const post = (path, body, type = 'application/json') =>
    send(path, { method: 'POST', body, headers: { 'content-type': type } });
  const json = async (path, init?) => JSON.parse((await send(path, init)).text);
  return { app, open, send, post, json, get: async (path, init?) => (await send(path, init)).text };
}

export const messages = ({ status, text }) => (status === 400 ? JSON.parse(text).message : `${status} ${text}`);

@JsonClass({ naming: 'snake_case' })
export class Line {
  @Json() @IsInt() @Min(1) unitCount: number;
}

@JsonClass({ naming: 'snake_case' })
export class Order {
  @Json({ type: t.int64, required: true }) orderId: bigint;
  @Json() @IsEmail() buyerEmail: string;
  @Json({ type: [Line] }) @ValidateNested() orderLines: Line[] = [];
  @Json({ type: String, nullable: true }) giftNote: string | null = 'none';
  @Json({ readOnly: true }) placedAt: Date;
  @Json({ writeOnly: true }) @MinLength(4) cardPin: string = '0000';
  isPaid = false;
}

export class User {
  @Json('user_name') name = 'Ada';
  @Json({ groups: ['admin'] }) email = 'ada@example.com';
  passwordHash = 'secret';
}

/** Options for `start` that collect the warnings of `JsonModule` which mention the text, but for one on other tests' classes. */
export function listening(text) {
  const warnings = [];
  const warn = (message) =>
    String(message).includes(text) && !/^Responses now follow/.test(message) && warnings.push(String(message));
  return { warnings, nest: { logger: { log() {}, warn, error() {} } } };
}

/** An interceptor that maps each result. */
export const mapping = (change) => ({
  intercept: (_, next) => next.handle().pipe(concatMap(async (body) => change(body))),
});

export class Account {
  @Json(Number) id = 1;
  @Json(String) name = 'Ada';
  @Json(String, { writeOnly: true }) password = 'secret';
  @Json(String, { groups: ['admin'] }) role = 'owner';
  resetToken = 'secret too';
}

export const ACCOUNT = { id: 1, name: 'Ada' };
export const byHeader = (request) => (request.headers.role ? [request.headers.role] : []);
export const AS_ADMIN = { headers: { role: 'admin' } };
