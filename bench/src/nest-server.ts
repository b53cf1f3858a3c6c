// One Nest application with one route. It tells its parent where it listens.
import { ClassSerializerInterceptor, Controller, Get, Module } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { JsonModule } from 'classwire/nest';
import { makeLegacyUsers } from './models/legacy-users.js';
import { makeUsers } from './models/users.js';

const [platform, serializer] = process.argv.slice(2);
const users = serializer === 'ClassSerializerInterceptor' ? makeLegacyUsers(100) : makeUsers(100);

@Controller()
class Users {
  @Get()
  list(): object[] {
    return users;
  }
}

@Module({ imports: serializer === 'JsonModule' ? [JsonModule.forRoot()] : [], controllers: [Users] })
class App {}

const adapter = platform === 'Express' ? new ExpressAdapter() : new FastifyAdapter();
const app = await NestFactory.create(App, adapter, { logger: false });
if (serializer === 'ClassSerializerInterceptor')
  app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
await app.listen(0, '127.0.0.1');
process.on('disconnect', (): never => process.exit());
process.send?.(await app.getUrl());
