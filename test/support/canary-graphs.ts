// Seeded class graphs with a marker in every hidden place, and values and documents for them.
import { observable } from 'mobx';
import { randomSource } from '../fuzz/mutate.js';

export const VIEW = { groups: ['reader'], version: 2 };

/** What is never written in that view, and what is never set. */
const UNWRITTEN = [
  '-',
  { type: String, writeOnly: true },
  { type: String, groups: ['admin'] },
  { type: String, groups: ['reader', 'admin'], until: 2 },
];
const UNSET = ['-', { type: String, readOnly: true }, { type: String, groups: ['admin'] }, { type: String, since: 3 }];

const OUTER_KEYS = [[], ['meta'], ['meta', 'deep'], ['spec']];

export function chooser(seed) {
  const below = randomSource(Math.imul(seed, 0x9e3779b1));
  const pick = (choices) => choices[below(choices.length)];
  return { below, pick };
}

const iterable = (items) => ({ [Symbol.iterator]: () => items.values() });
const LISTS = [
  (items) => items,
  (items) => new Set(items),
  (items) => observable.set(items, { deep: false }),
  iterable,
];
const MAPS = [Object.fromEntries, (entries) => new Map(entries), (entries) => observable.map(entries, { deep: false })];
const WRONG_SHAPES = [
  (value) => [value],
  (value) => observable.set([value], { deep: false }),
  (value) => new Map([['k', [value]]]),
  (value) => ({ toJSON: () => value }),
  (value) => Promise.resolve(value),
];

/**
 * A node has a `type`, and two makers that take a chooser and `{ marker, isBound }`. `value` gives something to write
 * or to merge into, and `body` a parsed document that tries to set every guarded field to the marker.
 *
 * `classwire` is the copy under test. Without `hasMasks`, no codec or hook hides anything, for routes that convert no value.
 */
export function graph({ defineClass, t }, random, depth, hasMasks = true) {
  const MASKED = hasMasks ? { type: t.codec({ wire: String, encode: () => '***', decode: String }) } : '-';
  const withTagField = (Type) => defineClass(Type, { tag: { type: String } });
  let count = 0;
  const name = (prefix) => `${prefix}${count++}`;

  function classNode(depth, mayHaveRest = true) {
    const [open, hideable, undeclared, added, secret, rest] = [
      'open',
      'hideable',
      'undeclared',
      'added',
      'secret',
      'rest',
    ].map(name);
    const unwritten = UNWRITTEN.map((options) => [name('unwritten'), options]);
    const unset = UNSET.map((options) => [name('unset'), options]);
    const child = depth > 0 ? { ...anyNode(depth - 1), property: name('child') } : undefined;
    const inlined =
      depth > 0 && random.below(3) === 0 ? { ...classNode(depth - 1, false), property: name('inlined') } : undefined;
    const hasRest = mayHaveRest && random.below(4) === 0;
    // Some classes put fields under outer keys, which they share with those that they inline.
    const hasPaths = random.below(2) === 0;
    const outerKeys = new Map();
    const placed = (fields) =>
      Object.fromEntries(
        Object.entries(fields).map(([property, options]) => {
          if (!outerKeys.has(property)) outerKeys.set(property, hasPaths ? random.pick(OUTER_KEYS) : []);
          return [property, options === '-' ? '-' : { ...options, path: [...outerKeys.get(property), property] }];
        }),
      );
    const prefix = random.pick([undefined, 'pre_']);
    // A marker is the default, so that a key which is left out would tell the two markers apart.
    const omitDefault = random.below(2) === 0;
    const Base = defineClass(
      class Base {
        constructor() {
          if (omitDefault) this[hideable] = 'canary-one';
        }
      },
      {
        ...placed({
          [open]: { type: String },
          [hideable]: { type: String, omitDefault },
          [secret]: { type: t.record(Number), writeOnly: true },
          ...Object.fromEntries([...unwritten, ...unset]),
          ...(child && { [child.property]: { type: child.type } }),
        }),
        ...(inlined && { [inlined.property]: { type: inlined.type, inline: true, prefix } }),
        ...(hasRest && { [rest]: { type: t.record(Number), inline: true } }),
      },
      random.pick([{}, {}, { construct: (values, Type) => Object.assign(new Type(), values), afterRead: () => {} }]),
    );
    // A class that is inlined cannot stand for its subclasses.
    if (mayHaveRest && random.below(4) === 0) {
      defineClass(Base, {}, { tagKey: 'kind', tag: 'base' });
      defineClass(class Sibling extends Base {}, {}, { tag: 'sibling' });
    }
    const Wider = defineClass(class Wider extends Base {}, placed({ [added]: { type: String } }));
    const Narrower = defineClass(
      class Narrower extends Base {},
      placed({ [hideable]: random.pick([...UNWRITTEN, MASKED]) }),
    );
    const Guarding = defineClass(class Guarding extends Base {}, placed({ [hideable]: random.pick(UNSET) }));
    const Unrelated = defineClass(class Unrelated {}, { [hideable]: random.pick(UNWRITTEN) });
    const GuardingUnrelated = defineClass(class Guarding {}, { [hideable]: random.pick(UNSET) });
    class Hooked extends Base {
      marshalJSON() {
        return JSON.stringify({ [open]: 'open', [hideable]: '***' });
      }
    }

    const value = (random, state) => {
      const { marker, isBound, isInlined, isTarget } = state;
      const Type = random.pick(
        isTarget
          ? [Wider, Guarding, GuardingUnrelated]
          : [Base, Base, Wider, Wider, Narrower, Narrower, Object, Object, Hooked, Unrelated],
      );
      const hidden = isTarget ? 'old' : marker;
      return Object.assign(new Type(), Object.fromEntries(unwritten.map(([property]) => [property, hidden])), {
        [open]: 'open',
        [hideable]: [Narrower, hasMasks && Hooked, Unrelated].includes(Type) ? hidden : 'open',
        [undeclared]: hidden,
        [added]: Type !== Wider || isBound || isInlined ? hidden : 'open',
        [secret]: { [hidden]: 1 },
        ...(child && { [child.property]: child.value(random, { ...state, isInlined: false }) }),
        ...(inlined && { [inlined.property]: inlined.value(random, { ...state, isInlined: true }) }),
        ...(hasRest && random.below(2) === 0 && { [rest]: { other: 1 } }),
      });
    };

    const body = (random, state) => {
      const spelled = (key) => random.pick([key, key.toUpperCase()]);
      const [hidden, ...guarded] = unset.map(([property]) => property);
      // An inlined record takes other keys as data.
      if (!hasRest && !state.hasRest) guarded.push(hidden, undeclared, added);
      const { into = {}, before = '' } = state;
      const put = (property, item, key = spelled(property)) => {
        const [first, ...further] = [...(outerKeys.get(property) ?? []), key];
        const keys = [before + first, ...further];
        const last = keys.pop();
        let object = into;
        for (const outer of keys) object = object[outer] ??= {};
        object[last] = item;
      };
      put(open, 'new');
      for (const property of guarded) put(property, state.marker);
      if (state.sendsSecret) put(secret, { [state.marker]: 1 });
      if (state.isFaulty && random.below(3) === 0) put(secret, random.pick([state.marker, { [state.marker]: 'x' }]));
      if (child)
        put(
          child.property,
          child.body(random, { ...state, hasRest: false, into: undefined, before: '' }),
          child.property,
        );
      inlined?.body(random, { ...state, hasRest: hasRest || state.hasRest, into, before: before + (prefix ?? '') });
      if (state.triesHideable) put(hideable, `hideable ${state.marker}`);
      return into;
    };
    return { type: Base, value, body };
  }

  function container(type, inner, wrapValue, wrapBody) {
    return {
      type,
      value: (random, state) => wrapValue(inner.value(random, state), random),
      body: (random, state) => wrapBody(inner.body(random, state)),
    };
  }

  function shapedNode(depth) {
    const kind = random.pick([
      'class',
      'class',
      'list',
      'set',
      'tuple',
      'record',
      'map',
      'nullable',
      'union',
      'oneOf',
      'generic',
      'fallback',
      'content',
      'keyed',
      'rivals',
      'lazy',
    ]);
    const inner =
      depth > 0 && !/class|union|oneOf|fallback|content|keyed|rivals/.test(kind)
        ? anyNode(depth - 1)
        : classNode(depth);
    const same = (item) => item;
    const list = (type) =>
      container(
        type,
        inner,
        (item, random) => random.pick(LISTS)([item]),
        (item) => [item],
      );
    const keyed = (type) =>
      container(
        type,
        inner,
        (item, random) => random.pick(MAPS)([['k', item]]),
        (k) => ({ k }),
      );
    const Envelope = defineClass(class Envelope {}, { v: { type: t.param(0) } });
    const Rival = defineClass(class Rival {}, { rival: { type: String, required: true } });
    const Chain = t.tuple(inner.type, t.optional(t.lazy(() => Chain)));
    const withTag = (type, tag) =>
      container(
        type,
        inner,
        (item) => Object.assign(item, { tag }),
        (item) => ({ ...item, tag }),
      );
    const enveloped = (type, wrap) =>
      container(type, inner, (item) => (item.constructor === Object ? wrap(item) : item), wrap);
    const chained = (item) => [item, [item]];
    return {
      class: () => inner,
      fallback: () => withTag(t.union('tag', [['b', Rival]], { fallback: withTagField(inner.type) }), 'a'),
      content: () => enveloped(t.union('tag', { a: inner.type }, { content: 'v' }), (v) => ({ tag: 'a', v })),
      keyed: () => enveloped(t.keyed({ a: inner.type, b: Rival }), (a) => ({ a })),
      rivals: () => container(t.oneOf(Rival, inner.type), inner, same, same),
      lazy: () => container(Chain, inner, chained, chained),
      list: () => list([inner.type]),
      set: () => list(t.set(inner.type)),
      tuple: () => list(t.tuple(inner.type)),
      record: () => keyed(t.record(inner.type)),
      map: () => keyed(t.map(String, inner.type)),
      nullable: () => container(t.nullable(inner.type), inner, same, same),
      oneOf: () => container(t.oneOf(Boolean, inner.type), inner, same, same),
      union: () => withTag(t.union('tag', { a: inner.type }), 'a'),
      generic: () =>
        container(
          t.generic(Envelope, inner.type),
          inner,
          (v) => ({ v }),
          (v) => ({ v }),
        ),
    }[kind]();
  }

  function anyNode(depth) {
    const node = shapedNode(depth);
    return {
      type: node.type,
      value: (random, state) => {
        const value = node.value(random, state);
        return !state.isTarget && random.below(10) === 0 ? random.pick(WRONG_SHAPES)(value) : value;
      },
      body: (random, state) => {
        const body = node.body(random, state);
        return state.isFaulty && random.below(10) === 0 ? JSON.stringify(body) : body;
      },
    };
  }

  const root = anyNode(depth);
  const Root = defineClass(class Root {}, { v: { type: root.type } });
  return container(
    Root,
    root,
    (v) => Object.assign(new Root(), { v }),
    (v) => ({ v }),
  );
}
