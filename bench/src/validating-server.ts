// A Nest application that validates a POST of users, in the way that its second argument names.
import { Body, Controller, Module, Post, ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { ruledModels } from './models/ruled-users.js';
import { validatedModels } from './models/validated-users.js';
import { createApp, serve } from './serve.js';

const way = process.argv[3];
const hasModule = way.startsWith('JsonModule');
const hasOwnRules = way.includes('own rules');
const { Batch } = hasOwnRules ? ruledModels(true) : validatedModels(hasModule, true);

@Controller()
class Users {
  @Post()
  count(@Body() batch: { users: object[] }): number {
    return batch.users.length;
  }
}
Reflect.defineMetadata('design:paramtypes', [Batch], Users.prototype, 'count');

// The stock application loads nothing that would change it.
const imports = hasModule
  ? [(await import('classwire/nest')).JsonModule.forRoot({ bodyParser: way.includes('once') ? 'once' : 'nest' })]
  : [];
const packages: ValidationPipeOptions = way.includes('drop-ins')
  ? {
      transformerPackage: await import('classwire/class-transformer'),
      validatorPackage: await import('classwire/class-validator'),
    }
  : {};

@Module({ imports, controllers: [Users] })
class App {}

const app = await createApp(App);
if (!hasOwnRules) app.useGlobalPipes(new ValidationPipe({ whitelist: true, transform: true, ...packages }));
await serve(app);
