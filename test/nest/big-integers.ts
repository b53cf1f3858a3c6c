import { Body, Controller, Post } from '@nestjs/common';
import { Type } from 'class-transformer';
import { Json, t } from 'classwire';
import { expect, test } from 'vitest';
import { platforms, start } from './support.js';

class Legacy {
  @Type(() => Number) count: number;
}

class Event {
  @Json() legacy?: Legacy;
  @Json({ type: t.record(t.any), inline: true }) rest = {};
}

@Controller()
class Events {
  @Post() echo(@Body() event: Event) {
    return event;
  }
}

test.each(platforms.flatMap((platform) => ['nest', 'once'].map((bodyParser) => [platform, bodyParser])))(
  'bigIntegers keeps the digits of a body on %s, with the parser %s',
  async (platform, bodyParser) => {
    const { post } = await start(platform, [Events], { json: { bodyParser, request: { bigIntegers: true } } });
    const body = '{"id":9007199254740993,"more":[1,1000000000000000000000]}';
    expect((await post('/', body)).text).toBe(body);
    expect((await post('/', '{"legacy":{"count":9007199254740993}}')).status).toBe(400);
  },
);
