import { BadRequestException, Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Min } from 'class-validator';
import { Json } from 'classwire';
import { PartialType } from 'classwire/nest';
import { describe, expect, test } from 'vitest';
import { expectValid } from './parity/documents.js';
import { create, Line, messages, platforms, start } from './support.js';

class Town {
  @Json() city: string;
}

class Pod {
  @Json({ path: ['meta', 'name'], required: true }) @ApiProperty({ description: 'Shown' }) name: string;
  @Json({ path: ['meta', 'uid'], readOnly: true }) uid: string;
  @Json({ path: ['spec', 'scale', 'count'], omitDefault: true }) @Min(1) replicas: number = 1;
  @Json({ path: ['spec', 'line'] }) line: Line;
  @Json({ inline: true, prefix: 'from_' }) from: Town;
  @Json({ inline: true, prefix: 'to_' }) to: Town;
}

class PodPatch extends PartialType(Pod) {}

@Controller()
class Pods {
  @Post() add(@Body() pod: Pod) {
    return pod;
  }
  @Post('patch') patch(@Body() pod: PodPatch) {
    return pod;
  }
}

const withPipe = (options?) => ({ setUp: (app) => app.useGlobalPipes(new ValidationPipe(options)) });

describe.each(platforms)('paths on %s', (platform) => {
  test('a request is read, answered and refused in wire names', async () => {
    const { post } = await start(
      platform,
      [Pods],
      withPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }),
    );
    const answer = async (body, path = '/') => messages(await post(path, JSON.stringify(body)));
    const meta = { name: 'web' };
    expect(await answer({ meta: { ...meta, uid: 'x' }, to_city: 'Oslo' })).toBe(
      '201 {"meta":{"name":"web"},"to_city":"Oslo"}',
    );
    expect(await answer({ meta, spec: { scale: { count: 0 } } })).toEqual(['spec.scale.count must not be less than 1']);
    expect(await answer({})).toEqual([expect.stringMatching(/^meta\.name: .*required/)]);
    expect(await answer({ meta, spec: 1 })).toEqual([expect.stringMatching(/^spec: Expected object/)]);
    expect(await answer({ meta: { ...meta, x: 1 } })).toEqual([expect.stringMatching(/^meta\.(x: |property x )/)]);
    expect(await answer({ spec: { scale: { count: 2 } } }, '/patch')).toBe('201 {"spec":{"scale":{"count":2}}}');
  });

  test('an exceptionFactory gets the properties, or else the outer keys', async () => {
    const names = (errors) => errors.flatMap(({ property, children }) => [property, ...names(children ?? [])]);
    const exceptionFactory = (errors) => new BadRequestException(names(errors));
    const { post } = await start(platform, [Pods], withPipe({ exceptionFactory }));
    const answer = async (spec) => messages(await post('/', JSON.stringify({ meta: { name: 'web' }, spec })));
    expect(await answer({ scale: { count: 'x' } })).toEqual(['replicas']);
    expect(await answer({ line: { unit_count: 'x' } })).toEqual(['line', 'unitCount']);
    expect(await answer({ scale: 1 })).toEqual(['spec', 'scale']);
  });
});

test('Swagger has a component for each outer object', async () => {
  const app = await create('express', [Pods]);
  const document = JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const object = (properties, required?) => ({ type: 'object', properties, required });
  const { schemas } = document.components;
  const text = { type: 'string' };
  expect(schemas.Pod).toEqual(
    object({ meta: ref('Pod.meta'), spec: ref('Pod.spec'), from_city: text, to_city: text }, ['meta']),
  );
  expect(schemas['Pod.meta']).toEqual(
    object({ name: { ...text, description: 'Shown' }, uid: { ...text, readOnly: true } }, ['name']),
  );
  expect(schemas['Pod.spec']).toEqual(object({ scale: ref('Pod.spec.scale'), line: ref('Line') }));
  expect(schemas['Pod.spec.scale']).toEqual(object({ count: { type: 'number', default: 1 } }));
  expect(schemas.PodPatch.required).toBeUndefined();
  await expectValid(document);
});
