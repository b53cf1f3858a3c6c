// A Nest application with the serializer that its second argument names.
import { Body, ClassSerializerInterceptor, Controller, Get, Module, Post } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Json } from 'classwire';
import { JsonModule } from 'classwire/nest';
import { makeLegacyUsers } from './models/legacy-users.js';
import { Member, makeMembers, TEXTS } from './models/members.js';
import { ruledModels } from './models/ruled-users.js';
import { makeUsers } from './models/users.js';
import { createApp, serve } from './serve.js';

const serializer = process.argv[3];
const users = serializer === 'ClassSerializerInterceptor' ? makeLegacyUsers(100) : makeUsers(100);
const members = makeMembers(100, TEXTS.someJapanese);

class Team {
  @Json({ type: [Member] }) members!: Member[];
}

const [user] = makeUsers(1);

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

  @Get('user')
  user(): object {
    return user;
  }

  @Post('user')
  id(@Body() sent: { id: number }): number {
    return sent.id;
  }
}
Reflect.defineMetadata('design:paramtypes', [ruledModels(true).User], Users.prototype, 'id');

@Module({ imports: serializer === 'JsonModule' ? [JsonModule.forRoot()] : [], controllers: [Users] })
class App {}

const app = await createApp(App);
if (serializer === 'ClassSerializerInterceptor')
  app.useGlobalInterceptors(new ClassSerializerInterceptor(new Reflector()));
await serve(app);
