import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { JsonModule } from 'classwire/nest';
import { useTypeOrm } from 'classwire/orm';
import { DataSource } from 'typeorm';
import { Book } from './book.js';
import { BooksController } from './books.controller.js';

useTypeOrm();

function connect(): Promise<DataSource> {
  return new DataSource({ type: 'sqljs', entities: [Book], synchronize: true }).initialize();
}

@Module({
  imports: [JsonModule.forRoot()],
  controllers: [BooksController],
  providers: [{ provide: DataSource, useFactory: connect }],
})
class AppModule {}

const app = await NestFactory.create(AppModule, { logger: ['error', 'warn'] });
SwaggerModule.setup('docs', app, SwaggerModule.createDocument(app, new DocumentBuilder().setTitle('Books').build()));
await app.listen(process.env.PORT ?? 3000, '127.0.0.1');
console.log(`Try the API at ${await app.getUrl()}/docs`);
