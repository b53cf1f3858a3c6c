// Types that refer to themselves, each with a document of any number of levels.

import { addCodec, defineClass, t } from 'classwire';
import { Transform } from 'classwire/class-transformer';

const check = () => undefined;
const same = (value) => value;
const codec = (wire) => t.codec({ wire, encode: same, decode: same });

/** `opening` takes `step` levels, and `ends` has the innermost value for each remainder. */
const nest =
  (opening, closing, ...ends) =>
  (levels) => {
    const count = Math.floor((levels - 1) / ends.length);
    return opening.repeat(count) + ends[(levels - 1) % ends.length] + closing.repeat(count);
  };
const ARRAYS = nest('[', ']', '["x"]');
const RECORDS = nest('{"a":', '}', '{"a":"x"}');
const OBJECTS = nest('{"a":', '}', '{}');
const TAGGED = nest('{"tag":"x","a":', '}', '{"tag":"x"}');

function lazy(make) {
  const type = t.lazy(() => make(type));
  return type;
}

/** A class whose field `a` has the type that `around` makes of the class. */
function linked(around, options = {}, field = {}) {
  class Link {}
  const type = around(Link);
  defineClass(Link, { a: { type, ...field } }, typeof options === 'function' ? options(Link) : options);
  return type;
}

const built = (Link) => ({ check, afterRead() {}, construct: (values) => Object.assign(new Link(), values) });
const leaf = () => defineClass(class Leaf {}, { b: { type: Number, required: true } });

function hierarchy() {
  const Base = defineClass(class Base {}, {}, { tagKey: 'tag' });
  defineClass(class Sub extends Base {}, { a: { type: Base } }, { tag: 'x' });
  return Base;
}

function inlined(options) {
  class Outer {}
  const Inner = defineClass(class Inner {}, { a: { type: t.nullable(Outer) } });
  const around = (type) => defineClass(class Middle {}, { inner: { type, inline: true } });
  return defineClass(Outer, { middle: { type: around(around(around(Inner))), inline: true } }, options);
}

function withRest() {
  class Open {}
  return defineClass(Open, { rest: { type: t.record(t.oneOf(String, Open)), inline: true } });
}

function subclassed() {
  class Base {}
  class Sub extends Base {}
  defineClass(Base, { a: { type: t.oneOf(String, Base) } }, { create: () => new Sub() });
  return Base;
}

function registered() {
  class Box {
    constructor(entries) {
      this.entries = entries;
    }
  }
  const wire = t.record(t.nullable(t.oneOf(String, Box)));
  addCodec(Box, { wire, encode: (box) => box.entries, decode: (entries) => new Box(entries) });
  return Box;
}

function withIntake() {
  class Link {}
  defineClass(Link, { a: { type: t.nullable(t.oneOf(String, Link)) }, b: { type: Number } }, { check });
  Transform(({ value }) => value)(Link.prototype, 'b');
  return Link;
}

function generic() {
  const Box = defineClass(class Box {}, { a: { type: t.nullable(t.param(0)) } });
  return lazy((self) => t.oneOf(String, t.generic(Box, self)));
}

export const DEEP_SHAPES = {
  arrays: [() => lazy((self) => t.oneOf(String, [self])), ARRAYS],
  records: [() => lazy((self) => t.oneOf(String, t.record(self))), RECORDS],
  Maps: [() => lazy((self) => t.oneOf(String, t.map(String, self))), RECORDS],
  Sets: [() => lazy((self) => t.oneOf(String, t.set(self))), ARRAYS],
  tuples: [() => lazy((self) => t.oneOf(String, t.tuple(self))), ARRAYS],
  'nullable records': [() => lazy((self) => t.nullable(t.oneOf(String, [self], t.record(self)))), RECORDS],
  'refined arrays': [
    () =>
      lazy((self) => t.refine(t.nullable(t.oneOf(String, t.refine([t.nullable(self)], { maxItems: 1 }))), { check })),
    ARRAYS,
  ],
  'refined Maps': [
    () => lazy((self) => t.refine(t.nullable(t.oneOf(String, t.refine(t.map(String, self), { check }))), { check })),
    RECORDS,
  ],
  'converted records': [() => lazy((self) => codec(t.nullable(t.oneOf(String, t.record(self))))), RECORDS],
  'untyped arrays': [() => t.any, ARRAYS],
  'untyped records': [() => t.any, RECORDS],
  classes: [() => linked(same), OBJECTS],
  'a class in a t.oneOf': [() => linked((Link) => t.nullable(t.oneOf(String, Link))), OBJECTS],
  'classes in a t.oneOf': [
    () => linked((Link) => t.nullable(t.oneOf(String, Link, leaf())), {}, { required: true }),
    RECORDS,
  ],
  'built classes in a t.oneOf': [
    () => linked((Link) => t.nullable(t.oneOf(String, Link, leaf())), built, { required: true, check }),
    RECORDS,
  ],
  'lazy classes': [() => linked((Link) => t.lazy(() => t.oneOf(String, Link))), OBJECTS],
  subclasses: [subclassed, OBJECTS],
  unions: [() => linked((Link) => t.nullable(t.union('tag', { x: Link }))), TAGGED],
  'built unions in a t.oneOf': [
    () => linked((Link) => t.nullable(t.oneOf(String, t.union('tag', { x: Link }))), built, { check }),
    TAGGED,
  ],
  'unions with their tags last': [
    () => linked((Link) => t.oneOf(String, t.union('tag', { x: Link }))),
    nest('{"a":', ',"tag":"x"}', '{"tag":"x"}'),
  ],
  hierarchies: [hierarchy, TAGGED],
  content: [
    () => linked((Link) => t.oneOf([String], t.union('tag', { x: Link }, { content: 'c' })), built),
    nest('{"tag":"x","c":{"a":', '}}', '[]', '{"tag":"x","c":{}}'),
  ],
  't.keyed': [
    () => linked((Link) => t.oneOf([String], t.keyed({ x: Link })), built),
    nest('{"x":{"a":', '}}', '[]', '{"x":{}}'),
  ],
  codecs: [() => linked((Link) => t.nullable(t.oneOf(String, codec(Link)))), OBJECTS],
  'registered codecs': [registered, RECORDS],
  'beside a @Transform': [withIntake, OBJECTS],
  'generic classes': [generic, RECORDS],
  'lists in classes': [
    () => linked((Link) => t.nullable([t.nullable(t.oneOf(String, t.union('tag', { x: Link })))]), built),
    nest('[{"tag":"x","a":', '}]', '[]', '[{"tag":"x"}]'),
  ],
  'inlined classes': [() => inlined({ check }), OBJECTS],
  'inlined records': [withRest, RECORDS],
  paths: [
    () => linked((Link) => t.nullable(t.oneOf(String, Link)), built, { path: ['p', 'a'] }),
    nest('{"p":{"a":', '}}', '{}', '{"p":{"a":null}}'),
  ],
  'beside a path': [
    () => {
      class Link {}
      const fields = { a: { type: t.oneOf(String, Link) }, b: { type: Number, path: ['p', 'b'] } };
      return defineClass(Link, fields, built(Link));
    },
    OBJECTS,
  ],
};
