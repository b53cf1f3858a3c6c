import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Json, JsonClass, t } from 'classwire';
import { PartialType } from 'classwire/nest';
import { expect, test } from 'vitest';
import { expectValid } from './parity/documents.js';
import { create, Line, Order } from './support.js';

class Page<T> {
  @Json({ type: [t.param(0)] }) items: T[];
}

@JsonClass({ naming: 'snake_case', name: 'Folder' })
class Tree {
  @Json() @ApiProperty({ description: 'Shown', maxLength: 9 }) displayName: string;
  @Json({ type: () => [Tree] }) subTrees: Tree[];
  @Json({ type: t.generic(Page, Line), description: 'One page' }) firstPage: Page<Line>;
  @ApiProperty() hidden: string;
}

class Search {
  @Json('page_size', { type: t.uint8, required: true }) size: number;
}

class Patch extends PartialType(Order) {}

@Controller()
class Documented {
  @Post('order') order(@Body() _order: Order) {}
  @Post('patch') patch(@Body() _patch: Patch) {}
  @Get('tree') @ApiOkResponse({ type: Tree }) tree(@Query() _search: Search) {}
}

test('Swagger shows the wire form, with no @ApiProperty', async () => {
  const app = await create('express', [Documented]);
  const build = () => JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
  const document = build();
  const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
  const properties = {
    order_id: expect.objectContaining({ type: 'integer', format: 'int64' }),
    buyer_email: { type: 'string' },
    order_lines: { type: 'array', items: ref('Line') },
    gift_note: { type: 'string', nullable: true },
    placed_at: { type: 'string', format: 'date-time', readOnly: true },
    card_pin: { type: 'string', writeOnly: true },
  };
  expect(document.components.schemas).toEqual({
    Order: {
      type: 'object',
      properties: {
        ...properties,
        order_lines: { ...properties.order_lines, default: [] },
        gift_note: { ...properties.gift_note, default: 'none' },
      },
      required: ['order_id'],
    },
    Patch: { type: 'object', properties },
    Line: { type: 'object', properties: { unit_count: { type: 'number' } } },
    Page_Line: { type: 'object', properties: { items: { type: 'array', items: ref('Line') } } },
    Folder: {
      type: 'object',
      properties: {
        display_name: { type: 'string', description: 'Shown', maxLength: 9 },
        sub_trees: { type: 'array', items: ref('Folder') },
        first_page: { allOf: [ref('Page_Line')], description: 'One page' },
      },
      required: ['display_name'],
    },
  });
  expect(document.paths['/tree'].get.parameters).toEqual([
    { name: 'page_size', in: 'query', required: true, schema: { type: 'integer', minimum: 0, maximum: 255 } },
  ]);
  await app.init();
  expect(build()).toEqual(document);
});

test('a class that is a query and a body has its flags only in the schema', async () => {
  @Controller()
  class Orders {
    @Get() find(@Query() _order: Order) {}
    @Post() post(@Body() _order: Order) {}
  }
  const document = SwaggerModule.createDocument(await create('express', [Orders]), new DocumentBuilder().build());
  const names = document.paths['/'].get.parameters.map(({ name }) => name);
  expect(names).toEqual(['order_id', 'buyer_email', 'order_lines', 'gift_note', 'card_pin']);
  expect(document.components.schemas.Order.properties).toMatchObject({
    placed_at: { readOnly: true },
    card_pin: { writeOnly: true },
  });
  await expectValid(JSON.parse(JSON.stringify(document)));
});
