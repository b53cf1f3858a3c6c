import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiExtraModels, ApiOkResponse, ApiProperty, ApiPropertyOptional, getSchemaPath } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { t } from 'classwire';
import { expect } from 'vitest';

enum Role {
  Admin = 'admin',
  User = 'user',
}
enum Level {
  Low = 1,
  High = 2,
}

export const swagger = {
  'Swagger says at least what it said': ({ json, dto, has }) => {
    @dto
    class Tag {
      @json() @ApiProperty({ example: 'a' }) name: string;
      @json() @ApiProperty({ type: () => [Tag] }) children: Tag[];
    }
    @dto
    class Article {
      @json('the_title') @ApiProperty({ name: 'the_title', maxLength: 9 }) title: string;
      @json() @ApiProperty({ type: [Tag] }) tags: Tag[];
      @json() @ApiProperty({ type: Tag, nullable: true }) main: Tag | null;
      @json({ type: () => Tag }) @ApiProperty({ description: 'The first' }) first: Tag;
      @json() @ApiProperty({ type: [String], format: 'uuid', minItems: 1 }) ids: string[];
      @json({ type: [t.int32] }) @ApiProperty({ type: [Number], minimum: 1 }) counts: number[];
      @json() @ApiProperty({ type: 'integer' }) views: number;
      @json() @ApiProperty({ format: 'date' }) day: Date;
      @json() @ApiProperty({ enum: Role, enumName: 'Role' }) role: Role;
      @json({ type: t.enum(Role) }) @ApiProperty({ enum: Role, enumName: 'Role' }) typedRole: Role;
      @json() @ApiProperty({ enum: Role, isArray: true, enumName: 'Role' }) roles: Role[];
      @json() @ApiPropertyOptional({ enum: Level }) level?: Level;
      @json() @ApiProperty({ oneOf: [{ type: 'string' }, { $ref: getSchemaPath(Tag) }] }) either: string | Tag;
      @json() @ApiProperty({ type: 'object', additionalProperties: { type: 'number' } }) scores: Record<string, number>;
      @json() @ApiProperty({ type: String, nullable: true }) note: string | null;
      @json({ type: () => t.record(Tag) }) byName: Record<string, Tag>;
      @json() unknown: string | null;
    }
    @dto
    class Search {
      @json() @ApiPropertyOptional({ type: Number, minimum: 1 }) page?: number | null;
      @json() @ApiPropertyOptional() @Transform(({ value }) => Number(value)) size?: number;
      @json() @ApiPropertyOptional({ enum: Role, enumName: 'Role' }) role?: Role;
      @json() @ApiPropertyOptional({ type: [Number] }) ids?: number[];
      @json() @Transform(({ value }) => Number(value)) skip?: number;
      @json({ type: t.oneOf(Number, Boolean) }) either?: number | boolean;
      @json() unknown?: string | null;
    }
    @Controller()
    @ApiExtraModels(Tag)
    class Routes {
      @Post() post(@Body() _: Article) {}
      @Get() @ApiOkResponse({ type: [Article] }) find(@Query() _: Search) {}
    }
    const untyped = (name, ...properties) =>
      has(name) ? properties.map((property) => new RegExp(`known for ${name}\\.${property}\\.`)) : [];
    return {
      controllers: [Routes],
      calls: {},
      warns: [
        ...untyped('Article', 'tags', 'main', 'either', 'scores', 'unknown'),
        ...untyped('Search', 'unknown'),
        ...(has('Article') ? untyped('Tag', 'children') : []),
      ],
      checkDocument({ paths, components: { schemas } }) {
        const schemaOf = (name) => paths['/'].get.parameters.find((parameter) => parameter.name === name).schema;
        if (has('Search')) {
          expect(['skip', 'either', 'unknown'].map(schemaOf)).toEqual([
            { type: 'number' },
            { anyOf: [{ type: 'number' }, { type: 'boolean' }] },
            {},
          ]);
        }
        if (has('Article')) {
          expect(schemas.Article.properties.unknown).toEqual({});
          expect(schemas.Article.properties.byName.additionalProperties).toEqual({ $ref: '#/components/schemas/Tag' });
        }
      },
    };
  },
};
