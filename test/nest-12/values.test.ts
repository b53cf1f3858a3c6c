// Temporal and t.date in requests, replies and Swagger.
import { Body, Controller, Get, Post, Query, ValidationPipe } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Json, t } from 'classwire';
import { Temporal } from 'temporal-polyfill';
import { expect, test } from 'vitest';
import { ajvFor } from '../support/ajv.js';
import { expectValid } from './build/parity/documents.js';
import { create, platforms, start } from './build/support.js';

class Slot {
  @Json({ type: Temporal.Instant }) at: Temporal.Instant;
  @Json({ type: Temporal.PlainDate, nullable: true }) day: Temporal.PlainDate | null;
  @Json({ type: [Temporal.Duration] }) breaks: Temporal.Duration[];
  @Json({ type: t.date({ digits: 0 }) }) seen: Date;
}

@Controller()
class Slots {
  @Post() save(@Body() slot: Slot) {
    return slot;
  }
  @Get() find(@Query() slot: Slot) {
    return { weekday: slot.day.dayOfWeek };
  }
}

const BODY = '{"at":"2026-01-02T03:04:05.123456789Z","day":null,"breaks":["PT5M"],"seen":"2026-01-02T03:04:05Z"}';

test.each(platforms)('%s reads and writes them, behind a ValidationPipe', async (platform) => {
  const pipe = new ValidationPipe({ transform: true, transformOptions: { enableImplicitConversion: true } });
  const { post, get } = await start(platform, [Slots], { setUp: (app) => app.useGlobalPipes(pipe) });
  expect((await post('/', BODY)).text).toBe(BODY);
  expect((await post('/', '{"seen":1000}')).text).toBe('{"seen":"1970-01-01T00:00:01Z"}');
  expect((await post('/', '{"day":"2026-01-02T03:04"}')).status).toBe(400);
  expect(await get('/?day=2026-01-02')).toBe('{"weekday":5}');
});

test('Swagger describes them', async () => {
  const app = await create('express', [Slots]);
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  await expectValid(document);
  const accepts = ajvFor('openapi-3.0', { strict: false }).compile(document.components.schemas.Slot);
  expect([JSON.parse(BODY), { day: '2026-01-02' }].map((body) => accepts(body))).toEqual([true, true]);
  for (const body of [{ at: '2026-01-02' }, { day: 1 }, { breaks: ['5'] }]) expect(accepts(body)).toBe(false);
});
