import {
  type ClassOptions,
  defineClass,
  fieldTable,
  Json,
  JsonClass,
  type JsonType,
  marshal,
  t,
  unmarshal,
} from 'classwire';
import { is } from './same.js';

class Card {
  @Json() last4 = '';
}
class Other {
  @Json() type = '';
}

is<Card | Other>()(unmarshal('', t.union('type', { card: Card }, { fallback: Other })));
is<Card>()(unmarshal('', t.union('type', { card: Card }, { default: 'card', content: 'data' })));
is<Card | Other>()(
  unmarshal(
    '',
    t.union(
      'op',
      [
        [9, Card],
        [false, () => Other],
      ],
      { default: 9 },
    ),
  ),
);
is<Card | Other>()(unmarshal('', t.union('op', [[9, Card]], { fallback: Other })));
is<Card | Other>()(unmarshal('', t.keyed({ card: Card, other: Other })));
is<string | Card | Other>()(unmarshal('', t.oneOf(String, Card, Other)));
// @ts-expect-error
t.union('type', { card: Card }, { default: 'cash' });
// @ts-expect-error
t.union('op', [[9, Card]], { default: 8 });

enum State {
  Open = 'open',
  Unknown = 'unknown',
}
is<State>()(unmarshal('', t.enum(State, { fallback: State.Unknown })));
is<'a' | 'b'>()(unmarshal('', t.enum(['a', 'b'], { fallback: 'b' })));
// @ts-expect-error
t.enum(['a', 'b'], { fallback: 'c' });

const Position = t.tuple(Number, Number, t.optional(Number), t.optional(String));
is<[number, number, number?, string?]>()(unmarshal('', Position));

type Exports = string | { [condition: string]: Exports };
const Exports: JsonType<Exports> = t.lazy(() => t.oneOf(String, t.record(Exports)));
is<Exports>()(unmarshal('', Exports));

@JsonClass({
  construct: (values) => new Money(values.cents, values.currency, values.rate),
  afterRead: (money) => is<number>()(money.cents),
})
class Money {
  @Json() readonly cents: number;
  @Json() readonly currency: string;
  @Json() private readonly rate: number;

  private constructor(cents: number, currency: string, rate: number) {
    this.cents = cents;
    this.currency = currency;
    this.rate = rate;
  }

  convert(): number {
    return this.cents * this.rate;
  }
}

// @ts-expect-error
@JsonClass({ construct: (values) => new Wrong(values.text) })
export class Wrong {
  @Json() text = '';
  constructor(readonly count: number) {}
}

// @ts-expect-error
@JsonClass({ construct: (values) => new Misspelt(values.cuont) })
export class Misspelt {
  constructor(readonly count: number) {}
}

class Page<T> {
  @Json({ type: [t.param(0)] }) items: T[] = [];
  protected constructor() {}
}

class Plain {
  constructor(readonly x: number) {}
}
defineClass(
  Plain,
  { x: {} },
  { construct: ({ x }) => new Plain(x), afterRead: (_, context: { user: string }) => context.user },
);

const forAny: ClassOptions = { naming: 'snake_case' };
const forCards: ClassOptions<Card> = forAny;
export const forAnyAgain: ClassOptions = forCards;
defineClass(Money, {}, forAny);
export function withOptions<T>(options: ClassOptions<T>): ClassOptions {
  return options;
}

is<Money>()(unmarshal('', Money));
is<Money[]>()(unmarshal('', [() => Money]));
is<Money | Card>()(unmarshal('', t.union('k', { a: Money, b: Card })));
is<Money[]>()(unmarshal('', t.generic(Page, Money)).items);
marshal({}, { type: Money });
fieldTable(Money);
// @ts-expect-error
unmarshal('', () => 5);

@JsonClass({ tagKey: 'kind' })
abstract class Shape {
  abstract area(): number;
}
@JsonClass({ tag: 'dot' })
export class Dot extends Shape {
  area = () => 0;
}
is<Shape[]>()(unmarshal('', [Shape]));

export class Order {
  @Json({ type: Money }) total!: Money;
  @Json({ type: t.tuple(Number, t.optional(Number)) }) loose!: number[];
  @Json({ type: Exports }) exports!: Exports;
  @Json({ type: Position }) at!: [number, number, number?, string?];
  @Json({ type: t.tuple(Number, t.optional(Number)) }) span!: [number, number?];
  // @ts-expect-error
  @Json({ type: Money }) note!: string;
}
