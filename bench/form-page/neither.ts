// The page with no library: it checks neither the form nor the replies.

import type { Member } from '../../examples/shared-form/src/shared/member.js';
import { patch, post, type Readers } from './requests.js';

const trusting = <T>(json: unknown): T => json as T;
const read: Readers = { member: trusting, problems: trusting };

export const signUpResolver = undefined;
export const editResolver = undefined;
export const signUp = (member: Member): Promise<Member> => post(member, read);
export const edit = (before: Member, changes: Partial<Member>): Promise<Member> => patch(before, changes, read);
