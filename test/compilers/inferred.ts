import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import {
  compact,
  Decoder,
  fromPlain,
  type Infer,
  Json,
  jsonResponse,
  readJson,
  schemaOf,
  t,
  unmarshal,
} from 'classwire';
import { is } from './same.js';

class User {
  @Json() name = '';
}
class Robot {
  @Json() model = 1;
}
class Page<T> {
  @Json({ type: [t.param(0)] }) items: T[] = [];
  @Json() total = 0;
  private cursor = 0;
  next(): T | undefined {
    return this.items[this.cursor++];
  }
}
class Pair<A, B> {
  left!: A;
  right!: B;
}

is<unknown>()(unmarshal(''));
is<User>()(unmarshal('', User));
is<User[][]>()(unmarshal('', [[User]]));
is<bigint>()(unmarshal('', BigInt));
is<Date | null>()(unmarshal('', t.nullable(Date)));
is<'a' | 1>()(unmarshal('', t.enum(['a', 1])));
is<[string, User]>()(unmarshal('', t.tuple(String, User)));
is<Map<number, Set<boolean>>>()(unmarshal('', t.map(t.int, t.set(Boolean))));
is<Record<string, User>>()(
  fromPlain(
    {},
    t.record(() => User),
  ),
);
is<User | Robot>()(unmarshal('', t.union('kind', { user: User, robot: Robot })));
is<string | User>()(unmarshal('', t.oneOf(String, User)));
is<string>()(unmarshal('', t.generic(Page, User)).items[0].name);
is<Page<User>>()(unmarshal('', t.generic(Page<User>, User)));
is<Pair<string, User>>()(unmarshal('', t.generic(Pair<string, User>, String, User)));
export const page: Page<User> = unmarshal('', t.generic(Page, User));
is<Promise<User>>()(new Decoder('').decode(User));
is<AsyncIterableIterator<User>>()(new Decoder('').items(User, ['data']));
is<AsyncIterableIterator<[string, User]>>()(new Decoder('').entries(User, ['data']));
is<Promise<User[]>>()(readJson(new Response(), [User]));
declare const bodiless: { bodyUsed: boolean; arrayBuffer(): Promise<ArrayBuffer> };
is<Promise<User>>()(readJson(bodiless, User));
is<Response>()(jsonResponse(1, new Response()));
is<Response>()(jsonResponse(1, null));
is<Response>()(jsonResponse(1, { status: 201, type: User }));
// @ts-expect-error A string is no type.
jsonResponse(1, { status: 201, type: 'User' });
is<string>()(compact(''));

const Users = t.set(User);
is<Set<User>>()(new Set() as Infer<typeof Users>);
export const standard: StandardSchemaV1<unknown, User> & StandardJSONSchemaV1<unknown, User> = schemaOf(User);
