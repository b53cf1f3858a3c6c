import { Json, t } from 'classwire';

export class Tag {
  @Json(String) name = '';
}

export class Order {
  @Json(BigInt) id!: bigint;
  @Json(Date) createdAt!: Date;
  @Json(Boolean) paid!: boolean;
  @Json([Tag], { name: 'labels' }) tags: Tag[] = [];
  @Json(t.nullable(String)) note: string | null = 'none';
  @Json(() => Customer) customer!: Customer;
  secret = 'hidden';
}

export class Customer {
  @Json(String) name = '';
}

export class Mistaken {
  // @ts-expect-error The project's own settings must let the compiler see that a Date is no string.
  @Json(Date) createdAt!: string;
}
