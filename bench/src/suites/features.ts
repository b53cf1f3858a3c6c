// What modelling costs: each case against the same class without the feature.
import assert from 'node:assert/strict';
import { defineClass, Json, JsonClass, marshalFast, type TypeSpec, t, unmarshal } from 'classwire';
import { race } from '../harness.js';
import { makeUsers, User } from '../models/users.js';
import { type Row, raceRow, type Suite } from '../report.js';

@JsonClass({ naming: 'snake_case' })
class SnakeUser extends User {}

class GroupedUser extends User {}
defineClass(GroupedUser, { email: { type: String, groups: ['admin'] }, balance: { type: Number, since: 2 } });

class UserPage {
  @Json({ type: [User] }) items!: User[];
}

class Page<T> {
  @Json({ type: [t.param(0)] }) items!: T[];
}

const users = makeUsers(100);

function jobs(plain: unknown, type: TypeSpec, view: object): { write: () => unknown; read: () => unknown } {
  const options = { type, ...view };
  const body = marshalFast(plain, options);
  const value = unmarshal(body, type, view);
  assert.equal(JSON.stringify(value), JSON.stringify(plain));
  return { write: (): unknown => marshalFast(value, options), read: (): unknown => unmarshal(body, type, view) };
}

function against(name: string, plain: unknown, without: TypeSpec, type: TypeSpec, view: object = {}): Suite {
  const run = async (): Promise<Row[]> => {
    const [before, after] = [jobs(plain, without, {}), jobs(plain, type, view)];
    return [
      raceRow('Modelling', `${name}, writing`, await race({ without: before.write, with: after.write }, 31)),
      raceRow('Modelling', `${name}, reading`, await race({ without: before.read, with: after.read }, 31)),
    ];
  };
  return { [name]: run };
}

class Click {
  @Json() x!: number;
  @Json() y!: number;
  @Json() target!: string;
}

class Purchase {
  @Json() email!: string;
  @Json() amount!: number;
  @Json({ type: [String] }) tags!: string[];
}

async function union(): Promise<Row[]> {
  const events = users.map(({ id, role, email, balance, tags, active }: User): object =>
    active
      ? { type: 'click', x: id % 1920, y: id % 1080, target: role }
      : { type: 'purchase', email, amount: balance, tags },
  );
  const body = Buffer.from(JSON.stringify(events));
  const type = [t.union('type', { click: Click, purchase: Purchase })];
  assert.ok(body.equals(marshalFast(unmarshal(body, type), { type })));
  const contenders = {
    native: (): unknown => JSON.parse(body.toString()),
    classwire: (): unknown => unmarshal(body, type),
  };
  return [raceRow('Reading a union', '100 events, tag first', await race(contenders))];
}

export const suite: Suite = {
  ...against('naming', users, [User], [SnakeUser]),
  ...against('groups and version', users, [User], [GroupedUser], { groups: ['admin'], version: 2 }),
  ...against('generics', { items: users }, UserPage, t.generic(Page, User)),
  union,
};
