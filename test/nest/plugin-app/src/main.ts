// Prints the Swagger document, with or without classwire.
import { existsSync } from 'node:fs';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { JsonModule } from 'classwire/nest';
import { Articles } from './articles.controller.js';
import { Shelves } from './shelves.controller.js';

@Module(
  process.argv.includes('migrated')
    ? { imports: [JsonModule.forRoot()], controllers: [Articles, Shelves] }
    : { controllers: [Articles] },
)
class App {}

async function main() {
  const app = await NestFactory.create(App, { logger: false, abortOnError: false });
  // Under SWC, the plugin writes its notes to a file.
  const notes = `${__dirname}/metadata.js`;
  if (existsSync(notes)) await SwaggerModule.loadPluginMetadata(require(notes).default);
  console.log(JSON.stringify(SwaggerModule.createDocument(app, new DocumentBuilder().build())));
}

main();
