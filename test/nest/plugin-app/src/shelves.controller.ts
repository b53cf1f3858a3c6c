import { Controller, Get, Post } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { t } from 'classwire';
import { JsonResponse } from 'classwire/nest';
import { Book, Case, Shelf, Stored } from './shelf.dto.js';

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

  @Get('own') @JsonResponse({ type: Book }) @ApiOkResponse({ type: Stored }) own(): Book {
    return new Book();
  }
}
