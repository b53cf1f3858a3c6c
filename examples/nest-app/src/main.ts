import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { JsonModule, type JsonModuleOptions } from 'classwire/nest';
import { useTypeOrm } from 'classwire/orm';
import { DataSource } from 'typeorm';
import { Book } from './book.js';
import { BooksController } from './books.controller.js';
import { type Context, LANGUAGES, type Language, translate } from './context.js';
import { User } from './user.js';
import { UsersController } from './users.controller.js';

useTypeOrm();

function connect(): Promise<DataSource> {
  return new DataSource({ type: 'sqljs', entities: [Book, User], synchronize: true }).initialize();
}

@Module({ providers: [{ provide: DataSource, useFactory: connect }], exports: [DataSource] })
class DatabaseModule {}

/** What is needed of Express's request. */
interface Request {
  acceptsLanguages(languages: Language[]): Language | false;
}

function jsonOptions(database: DataSource): JsonModuleOptions {
  const users = database.getRepository(User);
  const contextFor = (request: Request): Context => ({ users, language: request.acceptsLanguages(LANGUAGES) || 'en' });
  return { request: { contextFor, message: translate }, problemDetails: true };
}

@Module({
  imports: [
    DatabaseModule,
    JsonModule.forRootAsync({ imports: [DatabaseModule], inject: [DataSource], useFactory: jsonOptions }),
  ],
  controllers: [BooksController, UsersController],
})
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Books').build()));
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Try the API at ${await app.getUrl()}/docs`);
