// The real compiler checks each program, and the tests then run what it has emitted.

import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile, errorsNotedIn, placeAndCode } from './support.js';

const order = `
import { Json, JsonClass, schemaOf, t } from 'classwire';

@JsonClass({ naming: 'snake_case' })
export class Address {
  @Json(String, { minLength: 4, messages: { minLength: 'Zu kurz' } }) zipCode = '';
  label(): string { return 'ZIP ' + this.zipCode; }
}

@JsonClass({ naming: 'snake_case' })
export class Order {
  @Json(Number, { readOnly: true }) orderId?: number;
  @Json(String, { required: true, trim: true, minLength: 2, messages: { minLength: 'Fehlt' } }) fullName = '';
  @Json(String) giftNote?: string;
  @Json(Date) dueAt = new Date(0);
  @Json(Date) paidAt?: Date;
  @Json(Address) homeAddress = new Address();
  @Json([Address]) otherStops: Address[] = [];
  @Json(File) scanFile?: File;
  @Json(t.nullable(Blob)) voiceNote: Blob | null = null;
  greeting(): string { return 'Dear ' + this.fullName; }
  afterSave?(): void;
}

export const schema = schemaOf(Order, { keys: 'properties' });
`;

const hookForm = `
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import type { DataOf } from 'classwire';
import { createFormControl, useFieldArray, useForm } from 'react-hook-form';
import { Order, schema } from './order.js';

const resolver = standardSchemaResolver(schema);

export function useOrder(stored: Order) {
  useForm({ resolver });
  useForm({ resolver, defaultValues: structuredClone(stored) });
  useForm<DataOf<Order>, unknown, Order>({ resolver });
  const form = useForm({ resolver, defaultValues: { fullName: '', giftNote: '', homeAddress: { zipCode: '' }, otherStops: [] } });
  form.register('giftNote');
  form.register('homeAddress.zipCode');
  form.register('otherStops.0.zipCode');
  form.setValue('paidAt', new Date());
  form.setValue('scanFile', new File([], 'a.txt'));
  form.watch('dueAt').getTime();
  form.formState.errors.homeAddress?.zipCode?.message?.trim();
  useFieldArray({ control: form.control, name: 'otherStops' }).append({ zipCode: '' });
  form.handleSubmit((order) => order.greeting() + order.homeAddress.label());

  form.register('fullname'); // TS2345
  form.register('full_name'); // TS2345
  form.register('homeAddress.zip'); // TS2345
  form.register('greeting'); // TS2345
  form.register('afterSave'); // TS2345
  form.register('homeAddress.label'); // TS2345
  form.setValue('dueAt', 5); // TS2345
  form.formState.errors.fullname; // TS2551
}

export async function submit(defaultValues: DataOf<Order>) {
  const form = createFormControl({ resolver, defaultValues });
  const names = ['fullName', 'homeAddress.zipCode', 'otherStops.0.zipCode'] as const;
  for (const name of names) form.register(name);
  const submitted: Order[] = [];
  await form.handleSubmit((order) => void submitted.push(order))();
  return { submitted, errors: names.map((name) => form.getFieldState(name).error?.message) };
}
`;

const tanStack = `
import { FieldApi, FormApi, useForm } from '@tanstack/react-form';
import { type DataOf, fromPlain } from 'classwire';
import { Order, schema } from './order.js';

export function useOrder() {
  const inline = useForm({
    defaultValues: { fullName: '', dueAt: new Date(), homeAddress: { zipCode: '' }, otherStops: [{ zipCode: '' }] },
    validators: { onChange: schema },
  });
  inline.setFieldValue('otherStops[0].zipCode', '');

  const literal: DataOf<Order> = { fullName: '', giftNote: '', dueAt: new Date(), homeAddress: { zipCode: '' }, otherStops: [], voiceNote: null };
  useForm({ defaultValues: literal, validators: { onChange: schema } });

  const defaultValues: DataOf<Order> = new Order();
  const form = useForm({ defaultValues, validators: { onChange: schema } });
  form.setFieldValue('giftNote', undefined);
  form.setFieldValue('paidAt', new Date());
  form.setFieldValue('scanFile', new File([], 'a.txt'));
  form.pushFieldValue('otherStops', { zipCode: '' });
  form.getFieldValue('dueAt').getTime();
  form.Field({ name: 'homeAddress.zipCode', children: (field) => field.state.value.trim() + field.state.meta.errors[0]?.message });

  form.getFieldValue('fullname'); // TS2345
  form.getFieldValue('full_name'); // TS2345
  form.getFieldValue('homeAddress.zip'); // TS2345
  form.getFieldValue('greeting'); // TS2345
  form.setFieldValue('dueAt', 5); // TS2345
  useForm({ defaultValues: { fullname: '' }, validators: { onChange: schema } }); // TS2322
  useForm({ defaultValues: { fullName: 5 }, validators: { onChange: schema } }); // TS2322
}

export async function submit(values: DataOf<Order>) {
  const submitted: Order[] = [];
  const defaultValues: DataOf<Order> = new Order();
  const form = new FormApi({
    defaultValues,
    validators: { onChange: schema },
    // TanStack Form hands over its own values, and not the schema's result.
    onSubmit: ({ value }) => void submitted.push(fromPlain(value, Order, { keys: 'properties' })),
  });
  form.mount();
  form.setFieldValue('otherStops', values.otherStops);
  const names = ['fullName', 'homeAddress.zipCode', 'otherStops[0].zipCode'] as const;
  const fields = names.map((name) => new FieldApi({ form, name }));
  for (const field of fields) field.mount();
  form.setFieldValue('fullName', values.fullName);
  form.setFieldValue('homeAddress.zipCode', values.homeAddress.zipCode);
  form.setFieldValue('dueAt', values.dueAt);
  form.setFieldValue('scanFile', values.scanFile);
  await form.handleSubmit();
  return { submitted, errors: fields.map((field) => field.state.meta.errors[0]?.message) };
}
`;

const uploads = (refusal) => `
import { Json, t } from 'classwire';

export class Uploads {
  @Json(File) file!: File;
  @Json(File) optionalFile?: File;
  @Json(Blob) blob: Blob = new Blob([]);
  @Json(Blob) optionalBlob?: Blob;
  @Json([File], { maxItems: 2 }) files: File[] = [];
  @Json(t.nullable(File)) nullableFile: File | null = null;
  @Json(File, { check: (file) => (file.size > 9 ? file.name : undefined) }) checked?: File;
  @Json(File) text = ''; // ${refusal}
  @Json(String) notText?: File; // ${refusal}
}
`;

const VALID = {
  fullName: ' Ada ',
  dueAt: new Date('2026-01-02'),
  homeAddress: { zipCode: '1234' },
  otherStops: [{ zipCode: '5678' }],
  scanFile: new File(['scan'], 'scan.txt'),
  voiceNote: null,
};

describe.each([
  ['standard', [], 'TS1270'],
  ['legacy', ['--experimentalDecorators', '--emitDecoratorMetadata'], 'TS1271'],
])('with %s decorators', (kind, flags, refusal) => {
  const files = { 'order.ts': order, 'react-hook-form.ts': hookForm, 'tanstack-form.ts': tanStack };
  let compiled: ReturnType<typeof compile>;
  beforeAll(() => {
    compiled = compile(`forms-${kind}`, files, ...flags);
  });
  const load = (name) => import(join(compiled.folder, `${name}.js`));

  test('both libraries compile with no cast, and refuse a wrong name or value', () => {
    const expected = Object.entries(files).flatMap(([file, source]) => errorsNotedIn(file, source));
    expect(compiled.errors.map(placeAndCode)).toEqual(expected);
  });

  test.each(['es2022,dom', 'es2022'])('File and Blob are types of fields, with the libraries %s', (lib) => {
    const source = uploads(refusal);
    const { errors } = compile(`uploads-${kind}`, { 'main.ts': source }, '--lib', lib, ...flags);
    expect(errors.map(placeAndCode)).toEqual(errorsNotedIn('main.ts', source));
  });

  describe.each(['react-hook-form', 'tanstack-form'])('%s', (library) => {
    test('a valid form submits an instance', async () => {
      const { submitted, errors } = await (await load(library)).submit(VALID);
      expect(errors).toEqual([undefined, undefined, undefined]);
      expect(submitted).toHaveLength(1);
      const [sent] = submitted;
      expect([sent.greeting(), sent.homeAddress.label(), sent.otherStops[0].label()]).toEqual([
        'Dear Ada',
        'ZIP 1234',
        'ZIP 5678',
      ]);
      expect(sent.dueAt).toEqual(VALID.dueAt);
      expect(sent.scanFile).toBe(VALID.scanFile);
    });

    test.each([
      [{ fullName: ' ' }, ['Fehlt', undefined, undefined]],
      [{ homeAddress: { zipCode: '1' } }, [undefined, 'Zu kurz', undefined]],
      [{ otherStops: [{ zipCode: '1' }] }, [undefined, undefined, 'Zu kurz']],
    ])('%j is not submitted, and has its error at its field', async (wrong, errors) => {
      expect(await (await load(library)).submit({ ...VALID, ...wrong })).toEqual({ submitted: [], errors });
    });
  });
});
