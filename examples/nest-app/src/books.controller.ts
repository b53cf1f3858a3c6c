import { Body, Controller, Get, NotFoundException, Param, ParseIntPipe, Patch, Post, Query } from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { DataSource, type Repository } from 'typeorm';
import { Book, BookChanges, BookQuery } from './book.js';

@Controller('books')
export class BooksController {
  private readonly books: Repository<Book>;

  constructor(database: DataSource) {
    this.books = database.getRepository(Book);
  }

  @Get()
  @ApiOkResponse({ type: [Book] })
  list(@Query() query: BookQuery): Promise<Book[]> {
    return this.books.find({ take: query.pageSize });
  }

  @Post()
  add(@Body() book: Book): Promise<Book> {
    return this.books.save(book);
  }

  @Patch(':id')
  async change(@Param('id', ParseIntPipe) id: number, @Body() changes: BookChanges): Promise<Book> {
    const book = await this.books.findOneBy({ id });
    if (book === null) throw new NotFoundException();
    return this.books.save(Object.assign(book, changes));
  }
}
