// Its compiler plugin turns each of these calls into code for the type.

import typia from 'typia';
import { toBytes, toText } from '../bytes.js';
import { Borders } from '../models/borders.js';
import { Catalog } from '../models/catalog.js';
import { DatedMember, Member } from '../models/members.js';
import { Post } from '../models/posts.js';
import { Profile, User } from '../models/users.js';
import type { Model, Workload } from '../workloads.js';
import type { Contender } from './peer.js';

type Pair = [stringify: (value: never) => string, parse: (text: string) => unknown];
type WireUser = typia.Primitive<User>;

const LISTS = new Map<Model, Pair>([
  [User, [typia.json.createStringify<User[]>(), typia.json.createAssertParse<WireUser[]>()]],
  [Profile, [typia.json.createStringify<Profile[]>(), typia.json.createAssertParse<Profile[]>()]],
  [Member, [typia.json.createStringify<Member[]>(), typia.json.createAssertParse<Member[]>()]],
  [
    DatedMember,
    [typia.json.createStringify<DatedMember[]>(), typia.json.createAssertParse<typia.Primitive<DatedMember>[]>()],
  ],
  [Post, [typia.json.createStringify<Post[]>(), typia.json.createAssertParse<Post[]>()]],
]);
const SINGLES = new Map<Model, Pair>([
  [User, [typia.json.createStringify<User>(), typia.json.createAssertParse<WireUser>()]],
  [Catalog, [typia.json.createStringify<Catalog>(), typia.json.createAssertParse<Catalog>()]],
  [Borders, [typia.json.createStringify<Borders>(), typia.json.createAssertParse<Borders>()]],
]);

export function typiaPeer({ model, isList }: Workload): Contender {
  const [stringify, parse] = (isList ? LISTS : SINGLES).get(model) as Pair;
  return {
    write: (value: unknown): Uint8Array => toBytes(stringify(value as never)),
    read: (body: Uint8Array): unknown => parse(toText(body)),
  };
}
