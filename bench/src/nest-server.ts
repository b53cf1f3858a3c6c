// A Nest application with the serializer that its second argument names.
import { Body, ClassSerializerInterceptor, Controller, Get, Module, Post } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { makeLegacyUsers } from './models/legacy-users.js';
import { Member, makeMembers, TEXTS } from './models/members.js';
import { makeUsers } from './models/users.js';
import { createApp, serve } from './serve.js';

const serializer = process.argv[3];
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

const app = await createApp(App);
if (serializer === 'ClassSerializerInterceptor')
  app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
await serve(app);
