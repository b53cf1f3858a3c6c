// Stands in for a database.

import { randomBytes, scryptSync } from 'node:crypto';
import { Member } from '../shared/member.js';
import { HttpError } from './http.js';

const members = new Map<number, Member>();
const passwords = new Map<number, { salt: Buffer; hash: Buffer }>();
let lastId = 0;

function hasOtherOwner(emailAddress: string, id?: number): boolean {
  return [...members.values()].some((other: Member): boolean => other.emailAddress === emailAddress && other.id !== id);
}

export function nextId(): number {
  return ++lastId;
}

export async function isTaken(emailAddress: string, exceptId?: number): Promise<boolean> {
  return hasOtherOwner(emailAddress, exceptId);
}

/** Gives a copy, so that a change counts only once it is saved. */
export function find(id: number): Member {
  const member = members.get(id);
  if (member === undefined) throw new HttpError(404, 'There is no such member.');
  return Object.assign(new Member(), member);
}

/** Of a password, only the hash is kept. */
export function save(id: number, member: Member): void {
  // As a unique index does: another request may have taken the address since it was checked.
  if (hasOtherOwner(member.emailAddress, id)) throw new HttpError(409, 'The address has just been taken.');
  if (member.password !== undefined) {
    const salt = randomBytes(16);
    passwords.set(id, { salt, hash: scryptSync(member.password, salt, 64) });
  }
  members.set(id, Object.assign(new Member(), member, { password: undefined }));
}
