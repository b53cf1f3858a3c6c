import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { Decoder, type Infer, JsonError, marshalFast } from 'classwire';
import { BuildFinished, type Customer, DeletedCustomer, InvoicePaid, WebhookEvent } from './events.js';

function nameOf(customer: string | Customer | DeletedCustomer): string {
  if (typeof customer === 'string') return customer;
  return customer instanceof DeletedCustomer ? 'A former customer' : (customer.name ?? customer.id);
}

function summaryOf(event: Infer<typeof WebhookEvent>): string {
  if (event instanceof InvoicePaid)
    return `${nameOf(event.customer)} paid ${event.total}. The next period begins on ${event.periodEnd.add({ days: 1 })}.`;
  if (event instanceof BuildFinished) return `${event.repository} was built in ${event.elapsed.total('seconds')} s.`;
  return `Kept an event of the unknown type ${event.type}.`;
}

/** Answers each event with its own JSON. A receiver in production checks the sender's signature first. */
export function createReceiver(log: (line: string) => void): Server {
  return createServer(async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    response.setHeader('content-type', 'application/json');
    try {
      const event = await new Decoder(request, { bigIntegers: true, maxBytes: 1_000_000 }).decode(WebhookEvent);
      log(summaryOf(event));
      // Unlike `marshal`, this keeps the order of the keys in records.
      response.end(marshalFast(event, { type: WebhookEvent }));
    } catch (error) {
      response.statusCode = error instanceof JsonError ? 400 : 500;
      response.end(marshalFast({ error: error instanceof JsonError ? error.message : 'Internal error' }));
    }
  });
}
