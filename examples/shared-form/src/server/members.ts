import type { IncomingMessage } from 'node:http';
import { fromFormAsync, marshal, unmarshalAsync, unmarshalInto } from 'classwire';
import { Member, type ServerContext } from '../shared/member.js';
import { MAX_PHOTO_BYTES } from '../shared/photo.js';
import { languageOf, TEXTS } from '../shared/texts.js';
import { readBody, readForm } from './http.js';
import * as store from './store.js';

const MAX_TEXT_BYTES = 10_000;

function contextOf(request: IncomingMessage, id?: number): ServerContext {
  return {
    texts: TEXTS[languageOf(request.headers['accept-language'])],
    isTaken: (emailAddress: string): Promise<boolean> => store.isTaken(emailAddress, id),
  };
}

export async function signUp(request: IncomingMessage): Promise<Member> {
  const form = await readForm(request, MAX_PHOTO_BYTES + MAX_TEXT_BYTES);
  const member = await fromFormAsync(form, Member, { context: contextOf(request), maxBytes: MAX_TEXT_BYTES });
  member.id = store.nextId();
  if (member.photo !== undefined) member.photoUrl = `/members/${member.id}/photo`;
  store.save(member.id, member);
  return member;
}

/** The example has no login. A real server first checks that the request comes from this member. */
export async function edit(request: IncomingMessage, id: number): Promise<Member> {
  const patch = await readBody(request, MAX_TEXT_BYTES);
  // `partial` asks for no password, which the stored member does not have.
  const options = { partial: true, context: contextOf(request, id) };
  const member = unmarshalInto(patch, store.find(id), { ...options, mergePatch: true, asyncChecks: 'skip' });
  // A merge cannot wait, so the async checks run on its result.
  await unmarshalAsync(marshal(member), Member, options);
  if (member.photo === undefined) member.photoUrl = undefined;
  store.save(id, member);
  return member;
}
