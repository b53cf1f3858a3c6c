import { stringify, UnmarshalTypeError, unmarshal } from 'classwire';
import { Customer, Order, Tag } from './order.js';

const BODY = `{"id":9007199254740993,"createdAt":"2026-01-02T04:04:05+01:00","paid":true,"labels":[{"name":"<é😀>"}],
  "note":null,"customer":{"name":"Zoë"},"secret":"sent"}`;

function refusedPaths(json: string): string[] {
  try {
    unmarshal(json, Order);
    return [];
  } catch (error) {
    if (!(error instanceof UnmarshalTypeError)) throw error;
    return error.issues.map(({ path }) => path);
  }
}

/** What a project makes of an order, as JSON text. */
export function report(): string {
  const order = unmarshal(BODY, Order);
  return JSON.stringify({
    id: `${typeof order.id} ${order.id}`,
    time: order.createdAt.getTime(),
    hasInstances: order.customer instanceof Customer && order.tags[0] instanceof Tag,
    secret: order.secret,
    written: stringify(order),
    refused: refusedPaths(BODY.replace('true', '"false"').replace('"Zoë"', '1')),
  });
}
