// Each program runs in a process of its own, since what counts is the order of loading.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

/** With the calls that a compiler makes of legacy decorators. */
const SHARED = `
  import { Json } from 'classwire';
  import { OmitType, PartialType } from 'classwire/mapped-types';
  import { ApiProperty } from '@nestjs/swagger';
  import { Exclude, Transform, plainToInstance } from 'class-transformer';
  import { MinLength } from 'class-validator';

  class Account {}
  const trim = Transform(({ value }) => value.trim(), { toClassOnly: true });
  const name = [Json(String, { name: 'full_name' }), trim, MinLength(2), ApiProperty({ description: 'Shown' })];
  Reflect.decorate(name, Account.prototype, 'name');
  Reflect.decorate([Json(String), Exclude()], Account.prototype, 'role');
  Reflect.decorate([Json(Number)], Account.prototype, 'age');
  class Changes extends PartialType(OmitType(Account, ['age']), { partial: 'objects' }) {}
`;

function run(program) {
  const cwd = fileURLToPath(new URL('.', import.meta.url));
  return JSON.parse(String(execFileSync(process.execPath, ['--input-type=module', '-e', SHARED + program], { cwd })));
}

test('a mapped type that was made before classwire/nest was loaded is right in a request and in Swagger', () => {
  const { answers, schema } = run(`
    const { Body, Controller, Module, Post } = await import('@nestjs/common');
    const { NestFactory } = await import('@nestjs/core');
    const { DocumentBuilder, SwaggerModule } = await import('@nestjs/swagger');
    const { JsonModule } = await import('classwire/nest');
    class Routes { post(body) { return { got: { ...body } }; } }
    Reflect.defineMetadata('design:paramtypes', [Changes], Routes.prototype, 'post');
    Body()(Routes.prototype, 'post', 0);
    Post()(Routes.prototype, 'post', Object.getOwnPropertyDescriptor(Routes.prototype, 'post'));
    Controller()(Routes);
    class App {}
    Module({ imports: [JsonModule.forRoot()], controllers: [Routes] })(App);
    const app = await NestFactory.create(App, { logger: false, abortOnError: false, forceCloseConnections: true });
    const schema = SwaggerModule.createDocument(app, new DocumentBuilder().build()).components.schemas.Changes;
    await app.listen(0, '127.0.0.1');
    const answers = [];
    for (const body of ['{"full_name":" Ada ","role":"admin","age":1}', '{"full_name":" A "}', '{}']) {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body };
      answers.push(await (await fetch(await app.getUrl(), init)).json());
    }
    await app.close();
    console.log(JSON.stringify({ answers, schema }));
  `);
  expect(answers).toEqual([
    { got: { name: 'Ada' } },
    expect.objectContaining({ statusCode: 400, message: [expect.stringContaining('longer than or equal to 2')] }),
    { got: {} },
  ]);
  expect(schema).toEqual({ type: 'object', properties: { full_name: { type: 'string', description: 'Shown' } } });
});

test("a mapped type has class-transformer's decorators where no entry for that package is loaded", () => {
  const program = "console.log(JSON.stringify(plainToInstance(Changes, { name: ' Ada ', role: 'admin' })));";
  expect(run(program)).toEqual({ name: 'Ada' });
});
