// Uses neither class-validator nor class-transformer.
import { Body, Controller, Module, Post } from '@nestjs/common';
import { Json } from 'classwire';
import { JsonModule, PartialType } from 'classwire/nest';
import { serve } from './serve.js';

class User {
  @Json(String, { name: 'user_name', minLength: 2 }) name: string;
  @Json(String, { writeOnly: true }) password: string;
}

class Changes extends PartialType(User) {}

@Controller()
class Users {
  @Post(['valid', 'invalid'])
  echo(@Body() changes: Changes) {
    return changes;
  }
}

@Module({ imports: [JsonModule.forRoot()], controllers: [Users] })
class App {}

serve(App, { valid: { user_name: 'Ada', password: 'secret' }, invalid: { user_name: 'A' } });
