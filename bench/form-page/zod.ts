// The page with zod: the same fields, rules and messages. The replies are checked too.

import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import * as z from 'zod';
import { texts } from '../../examples/shared-form/src/page/language.js';
import type { Member } from '../../examples/shared-form/src/shared/member.js';
import { isPhoto } from '../../examples/shared-form/src/shared/photo.js';
import { patch, post, type Readers } from './requests.js';

const profile = z.object({
  displayName: z.string().trim().min(2, texts.tooShort(2)),
  emailAddress: z.string().trim().toLowerCase().pipe(z.email(texts.notAnAddress)),
  wantsNews: z.boolean().default(false),
});
const input = profile.extend({
  password: z.string().min(8, texts.tooShort(8)),
  photo: z.preprocess((files?: FileList): unknown => files?.[0], z.file().refine(isPhoto, texts.notAPhoto).optional()),
});
const read: Readers = {
  member: profile.extend({ id: z.number().optional(), photoUrl: z.string().optional() }).parse,
  problems: z.array(z.object({ key: z.string().optional(), message: z.string() })).parse,
};

export const signUpResolver = standardSchemaResolver(input);
export const editResolver = standardSchemaResolver(input.partial());
export const signUp = (member: Member): Promise<Member> => post(member, read);
export const edit = (before: Member, changes: Partial<Member>): Promise<Member> => patch(before, changes, read);
