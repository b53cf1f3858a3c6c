import { defineClass, t } from 'classwire';

export class Tag {
  name = '';
}
defineClass(Tag, { name: String });

export class Customer {
  name = '';
}
defineClass(Customer, { name: String });

export class Order {
  id!: bigint;
  createdAt!: Date;
  paid!: boolean;
  tags: Tag[] = [];
  note: string | null = 'none';
  customer!: Customer;
  secret = 'hidden';
}
defineClass(Order, {
  id: BigInt,
  createdAt: Date,
  paid: Boolean,
  tags: { type: [Tag], name: 'labels' },
  note: t.nullable(String),
  customer: Customer,
});
