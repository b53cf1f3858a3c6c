// Each kind of union reads the same 100 events, against `JSON.parse` of the same bytes.
import assert from 'node:assert/strict';
import { Json, JsonClass, marshalFast, type TypeSpec, t, unmarshal } from 'classwire';
import { race } from '../harness.js';
import { makeUsers, type User } from '../models/users.js';
import { type Row, raceRow, type Suite } from '../report.js';

class Click {
  @Json() x!: number;
  @Json() y!: number;
  @Json({ required: true }) target!: string;
}

class Purchase {
  @Json({ required: true }) email!: string;
  @Json() amount!: number;
  @Json({ type: [String] }) tags!: string[];
}

class Other {
  @Json() type!: string;
  @Json({ inline: true, type: t.record(t.any) }) rest: Record<string, unknown> = {};
}

@JsonClass({ tagKey: 'type' })
abstract class Event {}

@JsonClass({ tag: 'click' })
export class ClickEvent extends Event {
  @Json() x!: number;
  @Json() y!: number;
  @Json({ required: true }) target!: string;
}

@JsonClass({ tag: 'purchase' })
export class PurchaseEvent extends Event {
  @Json({ required: true }) email!: string;
  @Json() amount!: number;
  @Json({ type: [String] }) tags!: string[];
}

type Wrap = (tag: string, content: object) => object;

const inside: Wrap = (type: string, content: object): object => ({ type, ...content });

function reading(name: string, union: TypeSpec, wrap: Wrap): Suite {
  const run = async (): Promise<Row[]> => {
    const events = makeUsers(100).map(({ id, role, email, balance, tags, active }: User): object =>
      active
        ? wrap('click', { x: id % 1920, y: id % 1080, target: role })
        : wrap('purchase', { email, amount: balance, tags }),
    );
    const body = Buffer.from(JSON.stringify(events));
    const type = [union];
    assert.ok(body.equals(marshalFast(unmarshal(body, type), { type })));
    const contenders = {
      native: (): unknown => JSON.parse(body.toString()),
      classwire: (): unknown => unmarshal(body, type),
    };
    return [raceRow('Reading a union', name, await race(contenders))];
  };
  return { [name]: run };
}

const members = { click: Click, purchase: Purchase };
const numbered: Wrap = (tag: string, content: object): object => ({ op: tag === 'click' ? 1 : 2, ...content });

export const suite: Suite = {
  ...reading('t.union', t.union('type', members), inside),
  ...reading(
    'with fallback and default, all tags known',
    t.union('type', members, { fallback: Other, default: 'click' }),
    inside,
  ),
  ...reading('with fallback, all purchases unknown', t.union('type', { click: Click }, { fallback: Other }), inside),
  ...reading('with fallback, all tags unknown', t.union('type', { view: Click }, { fallback: Other }), inside),
  ...reading(
    'number tags',
    t.union('op', [
      [1, Click],
      [2, Purchase],
    ]),
    numbered,
  ),
  ...reading('subclasses', Event, inside),
  ...reading('content', t.union('type', members, { content: 'data' }), (type: string, data: object): object => ({
    type,
    data,
  })),
  ...reading('t.keyed', t.keyed(members), (tag: string, content: object): object => ({ [tag]: content })),
  ...reading('t.oneOf, with no tag', t.oneOf(Click, Purchase), (_: string, content: object): object => content),
};
