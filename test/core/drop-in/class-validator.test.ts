import * as real from 'class-validator';
import * as compiled from 'classwire/class-validator';
import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { make, rejection, thrown } from '../../support/helpers.js';
import { runs } from '../../support/runs.js';
import { expectSameValidation } from '../../support/validator-cases.js';

const FUNCTIONS = ['validate', 'validateOrReject', 'validateSync'];
const keysOf = (errors) => errors.flatMap(({ constraints }) => Object.keys(constraints));

function withRule(...decorators) {
  class Dto {}
  for (const decorate of decorators) decorate(Dto.prototype, 'v');
  return Dto;
}

afterEach(() => {
  real.useContainer(undefined);
  vi.restoreAllMocks();
});

test('all exports but three functions are the package’s own', () => {
  const names = Object.keys(real).filter((name) => name !== 'default');
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name) => Reflect.get(compiled, name) !== Reflect.get(real, name)).sort()).toEqual(FUNCTIONS);
});

test('random classes, options and values give the same errors, removals and calls', async () => {
  await expectSameValidation(real, compiled, runs(800));
});

test('the decorators of a class are looked up once for each set of options, and again when it gets more', () => {
  const Base = class {};
  const Dto = class extends Base {};
  real.IsString()(Dto.prototype, 'v');
  const lookUp = vi.spyOn(real.getMetadataStorage(), 'getTargetValidationMetadatas');
  const check = (options?) => keysOf(compiled.validateSync(new Dto(), options));
  expect([check(), check({ whitelist: true }), lookUp.mock.calls.length]).toEqual([['isString'], ['isString'], 1]);
  withRule(real.IsInt());
  expect([check(), lookUp.mock.calls.length]).toEqual([['isString'], 1]);
  real.IsInt()(Base.prototype, 'w');
  expect([check(), lookUp.mock.calls.length]).toEqual([['isString', 'isInt'], 2]);
});

test('compiling leaves nothing in the storage that other tools list', () => {
  const Dto = withRule(real.IsEmail(), real.MinLength(1), real.IsEnum({}), real.Matches(/a/));
  const { validationMetadatas, constraintMetadatas } = real.getMetadataStorage();
  const sizes = () => [validationMetadatas.size, constraintMetadatas.size];
  const before = sizes();
  compiled.validateSync(new Dto());
  expect(sizes()).toEqual(before);
});

describe('the checks that are skipped for plainly good values', () => {
  const pieces = [
    'a',
    'Z',
    '7',
    '.',
    '-',
    '_',
    '+',
    '@',
    '.com',
    'xn--',
    ' ',
    '\n',
    'é',
    '😀',
    '\ud83d',
    '\ufe0f',
    'x'.repeat(30),
  ];
  const words = fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((some) => some.join(''));
  const texts = fc.oneof(
    words,
    fc.tuple(words, words, words).map(([a, b, c]) => `${a}a@b${b}.${c}de`),
  );

  test.each([
    ['IsEmail', []],
    ['MinLength', [3]],
    ['MaxLength', [3]],
    ['Length', [2, 4]],
    ['Matches', [/^a|😀$/]],
    ['IsEnum', [{ A: 'a', Seven: '7' }]],
  ])('%s answers as the package does', (name, args) => {
    const Dto = withRule(Reflect.get(real, name)(...args));
    // The package's isEmail throws for a lone surrogate.
    const answer = async (api, v) => keysOf(await api.validate(make(Dto, { v })));
    const property = fc.asyncProperty(texts, async (v) => {
      expect(await answer(compiled, v).catch(String)).toEqual(await answer(real, v).catch(String));
    });
    return fc.assert(property, { seed: 1, numRuns: runs(3000) });
  });

  test('are skipped indeed, from the second value on', () => {
    const Dto = withRule(real.IsEmail());
    const [{ constraintCls }] = real.getMetadataStorage().getTargetValidationMetadatas(Dto, '', false, false);
    const dto = make(Dto, { v: 'ada@example.com' });
    compiled.validateSync(dto);
    const check = vi.spyOn(constraintCls.prototype, 'validate');
    expect([compiled.validateSync(dto), check.mock.calls.length]).toEqual([[], 0]);
    expect([keysOf(compiled.validateSync(make(Dto, { v: 'ada' }))), check.mock.calls.length]).toEqual([['isEmail'], 1]);
  });

  test.each([10, 0])('do not stand in for a stricter check of the same name, with %i stack frames', (limit) => {
    const validate = vi.fn((value, args) => real.isEmail(value, args.constraints[0]) && value.endsWith('.org'));
    const Dto = withRule(real.ValidateBy({ name: real.IS_EMAIL, constraints: [undefined], validator: { validate } }));
    const usual = Error.stackTraceLimit;
    Error.stackTraceLimit = limit;
    const results = [1, 2, 3].map(() => keysOf(compiled.validateSync(make(Dto, { v: 'ada@example.com' }))));
    Error.stackTraceLimit = usual;
    expect([results, validate.mock.calls.length]).toEqual([Array(3).fill(['isEmail']), 3]);
  });

  test('follow an enum that loses a member', () => {
    const members = { A: 'a' };
    const dto = make(withRule(real.IsEnum(members)), { v: 'a' });
    expect([compiled.validateSync(dto), compiled.validateSync(dto)]).toEqual([[], []]);
    delete members.A;
    expect(keysOf(compiled.validateSync(dto))).toEqual(['isEnum']);
  });
});

describe('useContainer', () => {
  test('is asked for a constraint class at each use, also when it is set later', async () => {
    class Taken {
      constructor(readonly names = []) {}
      validate(name) {
        return !this.names.includes(name);
      }
    }
    real.ValidatorConstraint({ name: 'taken' })(Taken);
    const dto = make(withRule(real.Validate(Taken), real.IsString()), { v: 'ada' });
    expect(await compiled.validate(dto)).toEqual([]);
    const names = ['ada'];
    real.useContainer({ get: (type) => type === Taken && new Taken([...names]) }, { fallback: true });
    expect(keysOf(await compiled.validate(dto))).toEqual(['taken']);
    names.pop();
    expect(await compiled.validate(dto)).toEqual([]);
  });

  test('may give a Validator of the application’s', async () => {
    class Strict extends real.Validator {
      validate(object) {
        return super.validate(object, { whitelist: true, forbidNonWhitelisted: true });
      }
    }
    real.useContainer({ get: (type) => type === real.Validator && new Strict() }, { fallback: true });
    const errors = await compiled.validate(make(withRule(real.Allow()), { other: 1 }));
    expect(keysOf(errors)).toEqual(['whitelistValidation']);
  });
});

test.each([
  ['a number', [5]],
  ['an array', [[{}]]],
  ['a schema’s name', ['name', {}]],
  ['a key named constructor', [{ constructor: 'x' }]],
  ['null for options', [{}, null]],
  ['groups as a string', [make(withRule(real.IsInt({ groups: ['on'] })), {}), { groups: 'one' }]],
])('%s is treated alike', async (_, args) => {
  expect(compiled.validateSync(...args)).toEqual(real.validateSync(...args));
  expect(await compiled.validate(...args)).toEqual(await real.validate(...args));
  expect(await rejection(compiled.validateOrReject(...args))).toEqual(await rejection(real.validateOrReject(...args)));
});

test('what a constraint throws comes out as it does from the package', async () => {
  const fault = new Error('down');
  const validate = () => {
    throw fault;
  };
  const dto = new (withRule(real.ValidateBy({ name: 'mine', validator: { validate } })))();
  for (const api of [real, compiled]) {
    expect([thrown(() => api.validateSync(dto)), thrown(() => api.validate(dto))]).toEqual([fault, fault]);
    expect(await rejection(api.validateOrReject(dto))).toBe(fault);
    expect(thrown(() => api.validate(null))).toBeInstanceOf(TypeError);
  }
});

test.each([
  ['a sync', () => true, []],
  ['an async', async () => true, ['mine']],
])('the holes of an array count as they do in the package, for %s check of each item', async (_, validate, keys) => {
  const Dto = withRule(real.ValidateBy({ name: 'mine', validator: { validate } }, { each: true }));
  const dto = make(Dto, { v: Object.assign([], { 1: 'a' }) });
  expect([keysOf(await real.validate(dto)), keysOf(await compiled.validate(dto))]).toEqual([keys, keys]);
});
