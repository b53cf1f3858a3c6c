// One Nest application that tells its parent where it listens, and on request how much CPU it has used.

import { Body, ClassSerializerInterceptor, Controller, Get, Module, Post } from '@nestjs/common';
import { NestFactory, Reflector } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { makeLegacyUsers } from './models/legacy-users.js';
import { Member, makeMembers, TEXTS } from './models/members.js';
import { makeUsers } from './models/users.js';

const [platform, serializer] = process.argv.slice(2);
const users = serializer === 'ClassSerializerInterceptor' ? makeLegacyUsers(100) : makeUsers(100);
const members = makeMembers(100, TEXTS.someJapanese);

class Team {
  @Json({ type: [Member] }) members!: Member[];
}

@Controller()
class Users {
  @Get()
  list(): object[] {
    return users;
  }

  @Get('members')
  members(): object[] {
    return members;
  }

  @Post('members')
  count(@Body() team: Team): number {
    return team.members.length;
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
process.on('message', (): unknown => process.send?.(process.cpuUsage()));
process.send?.(await app.getUrl());
