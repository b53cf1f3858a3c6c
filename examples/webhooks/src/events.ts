import { Json, JsonClass, t } from 'classwire';
import { Temporal } from 'temporal-polyfill';

/** Keeps the keys that the sender adds later, so that an event is passed on whole. */
const REST = { inline: true, type: t.record(t.any) } as const;

/** An immutable value, which only exists if it is valid. */
@JsonClass({ required: true, construct: ({ cents, currency }) => Money.of(cents, currency) })
export class Money {
  @Json(t.int) readonly cents: number;
  @Json(String) readonly currency: string;

  private constructor(cents: number, currency: string) {
    this.cents = cents;
    this.currency = currency;
    Object.freeze(this);
  }

  static of(cents: number, currency: string): Money {
    if (cents < 0) throw new RangeError('An amount cannot be negative.');
    return new Money(cents, currency);
  }

  toString(): string {
    return `${(this.cents / 100).toFixed(2)} ${this.currency}`;
  }
}

export class Customer {
  @Json(String, { required: true }) id!: string;
  @Json(String) name?: string;
  @Json(REST) rest: Record<string, unknown> = {};
}

export class DeletedCustomer {
  @Json(String, { required: true }) id!: string;
  @Json(Boolean, { required: true }) deleted!: boolean;
}

/** The sender gives an id, or expands it into an object. */
const CustomerReference = t.oneOf(String, Customer, DeletedCustomer);

@JsonClass({ naming: 'snake_case', required: true })
abstract class BaseEvent {
  @Json(String) type!: string;
  @Json(Temporal.Instant) createdAt!: Temporal.Instant;
}

export class InvoicePaid extends BaseEvent {
  @Json(CustomerReference) customer!: string | Customer | DeletedCustomer;
  @Json(Money) total!: Money;
  @Json(Temporal.PlainDate) periodEnd!: Temporal.PlainDate;
  @Json(REST) rest: Record<string, unknown> = {};
}

export class BuildFinished extends BaseEvent {
  @Json(String, { path: ['repository', 'full_name'] }) repository!: string;
  @Json(Temporal.Duration) elapsed!: Temporal.Duration;
  @Json(t.date({ digits: 0 })) committedAt!: Date;
  @Json(REST) rest: Record<string, unknown> = {};
}

export class UnknownEvent extends BaseEvent {
  @Json(REST) rest: Record<string, unknown> = {};
}

export const WebhookEvent = t.union(
  'type',
  { 'invoice.paid': InvoicePaid, 'build.finished': BuildFinished },
  { fallback: UnknownEvent },
);
