// The paths of these imports hold for the copy of this folder that each version of Nest runs.
import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:http2';
import { Controller, Get, Module, Res } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { JsonModule } from 'classwire/nest';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { closing, ignore, signal } from '../../support/loopback.js';
import { SILENT_SOURCES } from '../../support/silent-sources.js';
import { adapterFor, platforms } from './support.js';

/** Each sends a request, and gives it with a way to leave. */
function overHttp1(url) {
  const client = get(url, { agent: false }).on('error', ignore);
  return { client, leave: () => client.destroy() };
}

function overHttp2(url) {
  const session = connect(url).on('error', ignore);
  return { client: session.request().on('error', ignore), leave: () => session.destroy() };
}

describe.each([
  ...platforms.map((platform) => [platform, () => adapterFor(platform), overHttp1]),
  ['fastify with HTTP/2', () => new FastifyAdapter({ http2: true }), overHttp2],
])('a streamed reply on %s', (_, adapter, send) => {
  describe.each(Object.keys(SILENT_SOURCES))('releases %s that is silent', (kind) => {
    test.each(['before the handler returns', 'before the first item', 'after an item'])(
      'when the client leaves %s',
      async (when) => {
        const { source, released } = when === 'after an item' ? SILENT_SOURCES[kind]({}) : SILENT_SOURCES[kind]();
        const called = signal();
        @Controller()
        class Feed {
          @Get() async get(@Res({ passthrough: true }) response) {
            called.resolve();
            if (when === 'before the handler returns') await closing(response.raw ?? response);
            return source;
          }
        }
        @Module({ imports: [JsonModule.forRoot()], controllers: [Feed] })
        class App {}
        const logger = { log: ignore, warn: ignore, error: vi.fn() };
        const app = await NestFactory.create(App, await adapter(), { logger });
        onTestFinished(() => app.close());
        await app.listen(0, '127.0.0.1');

        const { client, leave } = send(await app.getUrl());
        await (when === 'after an item' ? once(client, 'response') : called);
        leave();
        await released;
        await new Promise(setImmediate);
        // Nest 10 logs each StreamableFile that a client does not take to its end.
        expect(logger.error.mock.calls.filter((call) => call.at(-1) !== 'StreamableFile')).toEqual([]);
      },
    );
  });
});
