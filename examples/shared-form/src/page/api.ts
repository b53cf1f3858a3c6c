import { diff, fieldTable, readJson, type StructField, stringify, toForm } from 'classwire';
import { Member } from '../shared/member.js';
import { Problem } from '../shared/problem.js';
import { language } from './language.js';
import { Refusal } from './refusal.js';

/** The server names a field by its key on the wire, and the form by its property. */
function byProperty({ key, message }: Problem): [string | undefined, string] {
  return [fieldTable(Member).find((field: StructField): boolean => field.key === key)?.property, message];
}

async function memberIn(response: Response): Promise<Member> {
  if (response.ok) return readJson(response, Member, { side: 'client', asyncChecks: 'skip' });
  throw new Refusal(new Map((await readJson(response, [Problem])).map(byProperty)));
}

export async function signUp(member: Member): Promise<Member> {
  const body = toForm(member, { side: 'client' });
  return memberIn(await fetch('/members', { method: 'POST', headers: { 'accept-language': language }, body }));
}

export async function edit(before: Member, changes: Partial<Member>): Promise<Member> {
  const after = Object.assign(new Member(), before, changes);
  const body = stringify(diff(before, after, { side: 'client' }));
  const headers = { 'accept-language': language, 'content-type': 'application/merge-patch+json' };
  return memberIn(await fetch(`/members/${before.id}`, { method: 'PATCH', headers, body }));
}
