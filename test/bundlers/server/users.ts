// A half-migrated application, with a route for each way in which classwire meets the two older packages.
import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Module,
  Post,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { Exclude, instanceToPlain } from 'class-transformer';
import { IsEmail, IsString } from 'class-validator';
import { Json } from 'classwire';
import { JsonModule, OmitType } from 'classwire/nest';
import { map } from 'rxjs';

export class User {
  @Json(String, { name: 'e_mail' }) @IsEmail() email = 'ada@example.com';
  @Json(String, { writeOnly: true }) @IsString() password = 'secret';
}

class Account {
  id = 1;
  note = '';
  @Exclude() token = 'secret';
}

class Summary extends OmitType(Account, ['note']) {}

const flattening = { intercept: (_, next) => next.handle().pipe(map((result) => instanceToPlain(result))) };

@Controller()
class Users {
  @Post('plain')
  plain() {
    return [new User(), new Account(), new Summary()];
  }

  @Post('serialized')
  @UseInterceptors(ClassSerializerInterceptor)
  serialized() {
    return this.plain();
  }

  @Post('flattened')
  @UseInterceptors(flattening)
  flattened() {
    return this.plain();
  }

  @Post('copied')
  copied() {
    return Object.keys(instanceToPlain(new User()));
  }

  @Post(['valid', 'invalid'])
  echo(@Body() user: User) {
    return user;
  }

  @Post(['piped-valid', 'piped-invalid'])
  piped(@Body(new ValidationPipe({ whitelist: true })) user: User) {
    return [user, user.password];
  }

  @Post('excluded')
  excluded(@Body(new ValidationPipe({ transform: true })) account: Account) {
    return [account.token];
  }
}

@Module({ imports: [JsonModule.forRoot({ classTransformer: true })], controllers: [Users] })
export class UsersModule {}

const valid = { e_mail: 'bob@example.com', password: 'sent' };
export const CALLS = {
  plain: {},
  serialized: {},
  flattened: {},
  copied: {},
  valid,
  invalid: { e_mail: 'bob' },
  'piped-valid': valid,
  'piped-invalid': { e_mail: 'bob' },
  excluded: { token: 'sent' },
};
