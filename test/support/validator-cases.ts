// Seeded random classes, options and values, on which classwire/class-validator must do what the real package does.
import { expect } from 'vitest';

function seeded(seed) {
  let state = seed * 2654435761 + 1;
  const next = () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return (state >>> 8) / 2 ** 24;
  };
  const int = (limit) => Math.floor(next() * limit);
  return {
    int,
    chance: (share) => next() < share,
    pick: (choices) => choices[int(choices.length)],
    list: (most, make) => Array.from({ length: int(most + 1) }, make),
  };
}

const PROPERTIES = ['a', 'b', 'c', '7', 'x"y'];
const SCALARS = [
  ...[undefined, null, true, 0, -1, 3, 2.5, Number.NaN, new Date(0)],
  ...['', 'a', 'red', 'abcdef', '😀😀', 'a\ufe0f', 'ada@example.com', 'ada@example', 'a..b@example.com', '$property'],
];
const STOCK = [
  ['IsString'],
  ['IsInt'],
  ['IsBoolean'],
  ['IsDate'],
  ['IsArray'],
  ['IsDefined'],
  ['IsOptional'],
  ['IsNotEmpty'],
  ['Allow'],
  ['ValidateNested'],
  ['ValidateNested'],
  ['ValidateNested'],
  ['ValidatePromise'],
  ['Min', 1],
  ['MinLength', 2],
  ['MaxLength', 2],
  ['Length', 1, 3],
  ['Length', 2, undefined],
  ['IsEmail', undefined],
  ['IsEmail', { host_blacklist: ['example.com'] }],
  ['IsEnum', { Red: 'red', Three: 3 }],
  ['IsIn', ['a', 0]],
  ['Matches', /^a/],
  ['Matches', /a/g],
  ['Matches', '^A', 'i'],
  ['ArrayMinSize', 2],
];

const show = (value) => (Object(value) === value ? (value.label ?? typeof value) : String(value));

function ruleOptions(random, log) {
  const validateIf = (object, value) => log('validateIf', object, value) && value !== 3;
  const choices = {
    each: [true],
    groups: [['one'], ['two'], ['one', 'two'], []],
    always: [true, false],
    message: ['$property of $target is $value, not $constraint1', (args) => `${log('message', args.value)} $property`],
    context: [{ code: 1 }, { code: 2, more: true }],
    validateIf: [validateIf],
  };
  const chosen = Object.entries(choices).filter(() => random.chance(0.17));
  return chosen.length === 0 ? undefined : Object.fromEntries(chosen.map(([key, some]) => [key, random.pick(some)]));
}

function customChecker(random, log) {
  const id = random.int(1000);
  const isGood = random.pick([(value) => typeof value === 'string', (value) => value, () => true, () => 0]);
  const later = async (value) => {
    for (let turn = id % 3; turn > 0; turn--) await null;
    return isGood(value);
  };
  const answer = random.pick([isGood, isGood, later, (value) => (typeof value === 'string' ? later(value) : true)]);
  return {
    isAsync: answer !== isGood,
    validate(value, args) {
      log(`check ${id}`, value, args.object, args.value, args.property, args.targetName, args.constraints?.[0]);
      return answer(value);
    },
    defaultMessage: random.chance(0.7)
      ? (args) => `${log(`default ${id}`, args.value)} $property $constraint1`
      : undefined,
  };
}

function decorator(real, random, log) {
  const options = ruleOptions(random, log);
  const sort = random.int(10);
  if (sort < 7) {
    const [name, ...args] = random.pick(STOCK);
    return real[name](...args, options);
  }
  if (sort === 7) return real.ValidateIf((object, value) => log('condition', object, value) && value !== 'a', options);
  const { isAsync, ...validator } = customChecker(random, log);
  // Some take the name of a check of the package.
  const name = random.pick(['mine', 'other', 'isEmail', 'maxLength', 'isDefined']);
  const constraints = random.pick([[undefined], [9], undefined]);
  if (sort === 8) {
    return (prototype, propertyName) =>
      real.registerDecorator({
        name,
        target: prototype.constructor,
        propertyName,
        options,
        constraints,
        validator,
        async: isAsync,
      });
  }
  class Constraint {}
  Object.assign(Constraint.prototype, validator);
  real.ValidatorConstraint({ name, async: isAsync })(Constraint);
  return real.Validate(Constraint, constraints, options);
}

function callOptions(random) {
  const switches = ['skipUndefinedProperties', 'skipNullProperties', 'skipMissingProperties', 'whitelist', 'always'];
  const more = [
    'forbidNonWhitelisted',
    'strictGroups',
    'dismissDefaultMessages',
    'forbidUnknownValues',
    'stopAtFirstError',
  ];
  const choices = {
    ...Object.fromEntries([...switches, ...more].map((name) => [name, [true, true, true, false, 1]])),
    groups: [['one'], ['two', 'one'], ['three'], []],
    validationError: [{ target: false }, { value: false }, { target: true, value: null }],
  };
  const chosen = Object.entries(choices).filter(() => random.chance(0.25));
  return random.chance(0.15) ? undefined : Object.fromEntries(chosen.map(([key, some]) => [key, random.pick(some)]));
}

/** Gives the value, and all the objects in it. */
function sample(random, classes, hasPromises) {
  const objects = [];
  const labelled = (object) => Object.defineProperty(object, 'label', { value: `#${objects.push(object)}` });
  const filled = (object, depth) => {
    for (const key of [...PROPERTIES, 'extra', 'valueOf']) if (random.chance(0.6)) object[key] = value(depth + 1);
    return labelled(object);
  };
  const value = (depth) => {
    const items = () => random.list(3, () => value(depth + 1));
    const containers = [
      () => filled(new (random.pick(classes))(), depth),
      () => filled(new (random.pick(classes))(), depth),
      () => filled(random.chance(0.8) ? {} : Object.create(null), depth),
      () => labelled(items()),
      () => labelled(Object.assign(items(), { 4: 'abcdef' })),
      () => labelled(new Set(items())),
      () => labelled(new Map(items().map((item, index) => [index ? `key ${index}` : 1.5, item]))),
      () => labelled(hasPromises ? new Promise((resolve) => resolve(value(depth + 1))) : items()),
    ];
    return depth > 2 || random.chance(0.6) ? random.pick(SCALARS) : random.pick(containers)();
  };
  return { root: filled(new (random.pick(classes))(), 0), objects };
}

/** With the keys in their order. */
function described(errors, real) {
  return errors.map((error) => [
    error instanceof real.ValidationError,
    ...Object.entries(error).map(([key, part]) => {
      if (key === 'children') return [key, part && described(part, real)];
      return [key, key === 'target' || key === 'value' ? show(part) : JSON.stringify(part)];
    }),
  ]);
}

async function outcome(api, real, method, { root, objects }, options) {
  let result: unknown;
  try {
    const returned = api[method](root, options);
    result = [
      returned instanceof Promise,
      described((method === 'validateSync' ? returned : await returned) ?? [], real),
    ];
  } catch (error) {
    result = ['thrown', Array.isArray(error) ? described(error, real) : error.name];
  }
  // What a sync call or a failure has left waiting is part of the call.
  await new Promise(setImmediate);
  return { result, keys: objects.map(Object.keys) };
}

/** Gives how many errors were compared. */
async function compareOne(real, compiled, seed) {
  const random = seeded(seed);
  let calls = [];
  const log = (...parts) => calls.push(parts.map(show).join()) > 0;
  class First {}
  class Second extends First {}
  class Third extends random.pick([Object, First, Second]) {}
  const classes = [First, Second, Third];
  const decorate = () => decorator(real, random, log)(random.pick(classes).prototype, random.pick(PROPERTIES));
  let errorCount = 0;
  for (let round = 0; round < 3; round++) {
    random.list(round === 0 ? 24 : 2, decorate);
    const options = callOptions(random);
    for (const method of ['validateSync', 'validate', 'validate', 'validateOrReject']) {
      const valueSeed = random.int(1e6);
      const outcomes = [];
      for (const api of [real, compiled]) {
        calls = [];
        const value = sample(seeded(valueSeed), classes, method !== 'validateSync');
        outcomes.push({ ...(await outcome(api, real, method, value, options)), calls });
      }
      expect(outcomes[1], `seed ${seed}, round ${round}, ${method}`).toEqual(outcomes[0]);
      errorCount += outcomes[0].result[1].length;
    }
  }
  // The real package goes through all classes in each call.
  for (const type of classes) real.getMetadataStorage().validationMetadatas.delete(type);
  return errorCount;
}

export async function expectSameValidation(real, compiled, count) {
  // The default container searches a list of all the constraints that it has ever made.
  const instances = new WeakMap();
  real.useContainer({ get: (type) => instances.get(type) ?? instances.set(type, new type()).get(type) });
  try {
    let errorCount = 0;
    for (let seed = 1; seed <= count; seed++) errorCount += await compareOne(real, compiled, seed);
    expect(errorCount).toBeGreaterThan(10 * count);
  } finally {
    real.useContainer(undefined);
  }
}
