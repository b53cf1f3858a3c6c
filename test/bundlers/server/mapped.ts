// Nest's own mapped types load class-validator and class-transformer by themselves.
import { Body, Controller, Module, Post, ValidationPipe } from '@nestjs/common';
import { OmitType } from '@nestjs/mapped-types';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { JsonModule } from 'classwire/nest';
import { serve } from './serve.js';

class Contact {
  id: number;
  @IsEmail() email: string;
  @Exclude() token: string;
}

class NewContact extends OmitType(Contact, ['id']) {}

@Controller()
class Contacts {
  @Post(['valid', 'invalid'])
  create(@Body(new ValidationPipe({ transform: true })) contact: NewContact) {
    return { ...contact };
  }
}

@Module({ imports: [JsonModule.forRoot({ classTransformer: true })], controllers: [Contacts] })
class App {}

serve(App, { valid: { email: 'bob@example.com', token: 'sent' }, invalid: { email: 'bob' } });
