// The one class of the form, the client and the server.

import { Json, JsonClass, type UnmarshalIssue } from 'classwire';
import { isPhoto } from './photo.js';
import type { Texts } from './texts.js';

/** The `context` of a call. Messages use its texts. */
export interface Context {
  readonly texts: Texts;
}

/** Only the server can look an address up, so the page skips the async check. */
export interface ServerContext extends Context {
  isTaken(emailAddress: string): Promise<boolean>;
}

const tooShort = ({ limit }: UnmarshalIssue, { texts }: Context): string => texts.tooShort(limit);
const notAnAddress = (_: UnmarshalIssue, { texts }: Context): string => texts.notAnAddress;
const taken = (_: UnmarshalIssue, { texts }: Context): string => texts.taken;
const notAPhoto = (_: UnmarshalIssue, { texts }: Context): string => texts.notAPhoto;

function checkPhoto(file: File): { code: string } | undefined {
  return isPhoto(file) ? undefined : { code: 'photo' };
}

async function checkFree(address: string, server: ServerContext): Promise<{ code: string } | undefined> {
  return (await server.isTaken(address)) ? { code: 'taken' } : undefined;
}

@JsonClass({ naming: 'snake_case' })
export class Member {
  @Json(Number, { readOnly: true })
  id?: number;

  @Json(String, { required: true, trim: true, minLength: 2, messages: { minLength: tooShort } })
  displayName = '';

  @Json(String, {
    required: true,
    trim: true,
    lowerCase: true,
    format: 'email',
    asyncCheck: checkFree,
    messages: { format: notAnAddress, taken },
  })
  emailAddress = '';

  @Json(String, { writeOnly: true, required: true, minLength: 8, messages: { minLength: tooShort } })
  password?: string;

  @Json(Boolean)
  wantsNews = false;

  @Json(File, { writeOnly: true, check: checkPhoto, messages: { photo: notAPhoto } })
  photo?: File;

  @Json(String, { readOnly: true })
  photoUrl?: string;
}
