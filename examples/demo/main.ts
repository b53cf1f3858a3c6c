import { Json, marshalFast, stringify, t, UnmarshalTypeError, unmarshal } from 'classwire';

class Customer {
  @Json(String) name!: string;
  @Json(String) email!: string;
  passwordHash = 'not declared, so never written or read';
}

class Order {
  @Json(Number, { required: true }) number!: number;
  @Json(t.enum(['open', 'shipped'])) status!: 'open' | 'shipped';
  @Json(Date, { name: 'placed_at' }) placedAt!: Date;
  @Json(Number) total!: number;
  @Json(Customer) customer!: Customer;
  @Json([String], { omitEmpty: true }) notes: string[] = [];
}

class OrderList {
  @Json(t.int64) cursor?: bigint;
  @Json([Order]) orders: Order[] = [];
}

const response = `{
  "cursor": 9007199254740993,
  "orders": [{
    "number": 1042, "status": "shipped", "placed_at": "2026-03-14T09:26:53Z", "total": 59.9,
    "customer": { "name": "Zoë", "email": "zoe@example.com", "passwordHash": "sent by an attacker" }
  }]
}`;

console.log('1. An API response, read into classes\n');
const list = unmarshal(response, OrderList);
console.dir(list, { depth: null });

console.log('\n2. Written back\n');
console.log(stringify(list));

console.log('\n3. A bad body\n');
try {
  unmarshal('{"orders":[{"status":"lost","placed_at":"soon","total":"59.90"}]}', OrderList);
} catch (error) {
  if (!(error instanceof UnmarshalTypeError)) throw error;
  for (const issue of error.issues) console.log(issue.message);
}

/** The median of several short races, run in turns so that both sides meet the same machine. */
function speedUp(ours: () => unknown, native: () => unknown): string {
  const time = (job: () => unknown): number => {
    const start = performance.now();
    for (let i = 0; i < 200; i++) job();
    return performance.now() - start;
  };
  const ratios = Array.from({ length: 15 }, (): number => time(native) / time(ours));
  return `${ratios.sort((a: number, b: number): number => a - b)[7].toFixed(1)}×`;
}

console.log('\n4. Speed on this machine, for 100 such orders\n');
const body = Buffer.from(marshalFast(Array(100).fill(list.orders[0])));
const orders = unmarshal(body, [Order]);
const plainOrders = orders.map(({ number, status, placedAt, total, customer: { name, email } }: Order): object => {
  return { number, status, placed_at: placedAt, total, customer: { name, email } };
});
const writing = speedUp(
  (): unknown => marshalFast(orders),
  (): unknown => Buffer.from(JSON.stringify(plainOrders)),
);
const reading = speedUp(
  (): unknown => unmarshal(body, [Order]),
  (): unknown => JSON.parse(body.toString()),
);
console.log(`Writing: ${writing} the speed of JSON.stringify`);
console.log(`Reading: ${reading} the speed of JSON.parse, which checks nothing and makes no dates`);
