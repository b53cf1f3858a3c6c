import { Controller, Get, Post } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { t } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { Book, Case, Draft, Label, Shelf, Stored } from './shelf.dto.js';

interface Row {
  title: string;
}

@Controller('shelves')
export class Shelves {
  @Post('rows') @JsonResponse({ type: [Book] }) async rows(): Promise<Row[]> {
    return [];
  }

  @Get('page') @JsonResponse({ type: t.generic(Shelf, Book) }) page(): Shelf<Book> {
    return new Shelf();
  }

  @Get('stored') @JsonResponse({ type: Book }) @ApiOkResponse() stored(): Stored {
    return new Stored();
  }

  @Get('case') @JsonResponse({ type: Case, groups: ['admin'] }) case(): Case {
    return new Case();
  }

  @Get('draft') @JsonResponse({ type: Book }) draft(): Draft {
    return new Draft();
  }

  @Get('drafts') @JsonResponse({ type: [Book] }) async drafts() {
    return [new Draft()];
  }

  @Get('label') @JsonResponse({ type: Book }) async label(): Promise<Label> {
    return new Label();
  }

  @Get('told') @JsonResponse({ type: Book }) @ApiOkResponse({ type: Stored, description: 'Kept' }) async told() {
    return new Book();
  }

  @Get('own') @JsonResponse({ type: Book }) @ApiOkResponse({ type: Stored }) own(): Book {
    return new Book();
  }
}
