// What the page must do by hand without classwire: the keys on the wire, the form and the patch.

import { language } from '../../examples/shared-form/src/page/language.js';
import { Refusal } from '../../examples/shared-form/src/page/refusal.js';
import type { Member } from '../../examples/shared-form/src/shared/member.js';

export interface Readers {
  member(json: unknown): Member;
  problems(json: unknown): { key?: string; message: string }[];
}

const toKey = (property: string): string => property.replace(/[A-Z]/g, '_$&').toLowerCase();
const toProperty = (key: string): string => key.replace(/_./g, (found: string): string => found[1].toUpperCase());

async function memberIn(response: Response, read: Readers): Promise<Member> {
  const json = await response.json();
  if (response.ok) {
    const renamed: Record<string, unknown> = {};
    for (const key in json) renamed[toProperty(key)] = json[key];
    return read.member(renamed);
  }
  const messages = new Map<string | undefined, string>();
  for (const { key, message } of read.problems(json)) messages.set(key && toProperty(key), message);
  throw new Refusal(messages);
}

export async function post(member: Member, read: Readers): Promise<Member> {
  const body = new FormData();
  for (const [property, value] of Object.entries(member)) if (value !== undefined) body.append(toKey(property), value);
  return memberIn(await fetch('/members', { method: 'POST', headers: { 'accept-language': language }, body }), read);
}

export async function patch(before: Member, changes: Partial<Member>, read: Readers): Promise<Member> {
  const changed: Record<string, unknown> = {};
  for (const [property, value] of Object.entries(changes))
    if (value !== Reflect.get(before, property)) changed[toKey(property)] = value;
  const headers = { 'accept-language': language, 'content-type': 'application/merge-patch+json' };
  const body = JSON.stringify(changed);
  return memberIn(await fetch(`/members/${before.id}`, { method: 'PATCH', headers, body }), read);
}
