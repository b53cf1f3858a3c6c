import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { Article, Search } from './article.dto.js';

@Controller()
export class Articles {
  @Post() post(@Body() article: Article): Article {
    return article;
  }

  @Get() find(@Query() _search: Search): Article[] {
    return [];
  }
}
