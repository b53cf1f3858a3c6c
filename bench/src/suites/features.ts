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

export const suite: Suite = {
  ...against('naming', users, [User], [SnakeUser]),
  ...against('groups and version', users, [User], [GroupedUser], { groups: ['admin'], version: 2 }),
  ...against('generics', { items: users }, UserPage, t.generic(Page, User)),
};
