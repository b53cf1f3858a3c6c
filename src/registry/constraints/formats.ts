// The values of `format`. Each test takes linear time, and needs no stack.

import { once } from '../support/memo.js';
import { parseUrl } from '../support/url.js';
import { emailFormat } from './email.js';
import type { Format, FormatName } from './rule.js';

function isUuid(text: string): boolean {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

/** The parser would drop or mend spaces, slashes and invisible characters, but the string stays as it is. */
function isWebUrl(text: string): boolean {
  return (
    /^https?:\/\/[^/]/i.test(text) &&
    !/[^!-~\xa1-\uffff]|[\s\\\xad\u200b-\u200f\u202a-\u202e\u2060]/.test(text) &&
    parseUrl(text) !== undefined
  );
}

function isIpv4(text: string): boolean {
  return /^(?:(?:25[0-5]|(?:2[0-4]|1\d|[1-9])?\d)(?:\.(?!$)|$)){4}$/.test(text);
}

function isIpv6(text: string): boolean {
  return /^[\da-f:.]{2,45}$/i.test(text) && parseUrl(`http://[${text}]`) !== undefined;
}

function isAuthority(text: string): boolean {
  const parts = /^(?:[^@[\]]*@)?(?:\[([^\]]*)\]|[^@:[\]]*)(?::\d*)?$/.exec(text);
  const address = parts?.[1];
  return parts !== null && (address === undefined || isIpv6(address) || /^v[\da-f]+\.[^%@[]+$/i.test(address));
}

/** RFC 3986, which allows far less than the parser of URLs does. */
function isUri(text: string): boolean {
  if (/[^\w.~!$&'()*+,;=:@/?#[\]%-]|%(?![\da-f]{2})/i.test(text)) return false;
  const [start, authority] = /^[a-z][a-z\d+.-]*:(?=[^?#])(?:\/\/([^/?#]*))?/i.exec(text) ?? [];
  if (start === undefined || (authority !== undefined && !isAuthority(authority))) return false;
  return /^[^#[\]]*(?:#[^#[\]]*)?$/.test(text.slice(start.length));
}

function isHostname(text: string): boolean {
  const isLabel = (label: string): boolean => /^(?!-)[a-z\d-]{1,63}$/i.test(label) && !label.endsWith('-');
  const name = text.endsWith('.') ? text.slice(0, -1) : text;
  return name.length <= 253 && name.split('.').every(isLabel);
}

/** Engines turn the 30th of February into a day of March, or refuse it. */
function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

const MINUTES_PER_DAY = 1440;

/** RFC 3339, with the offsets that Ajv takes too. A leap second only ends a day of UTC. */
function isDateTime(text: string): boolean {
  const parts =
    /^(.{10})[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d|60)(?:\.\d+)?(?:Z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i.exec(
      text,
    );
  if (parts === null) return false;
  const [, day, hour, minute, second, sign, zoneHours = 0, zoneMinutes = 0] = parts;
  const inUtc = +hour * 60 + +minute - (sign === '-' ? -1 : 1) * (+zoneHours * 60 + +zoneMinutes);
  return isDate(day) && (second !== '60' || (inUtc + 1) % MINUTES_PER_DAY === 0);
}

/** Each is made when a rule first names it. */
export const FORMATS: Record<FormatName, () => Format> = {
  email: /* @__PURE__ */ once(emailFormat),
  uuid: (): Format => ({ holds: isUuid, expected: 'a UUID' }),
  url: (): Format => ({ holds: isWebUrl, expected: 'an http or https URL' }),
  uri: (): Format => ({ holds: isUri, expected: 'a URI with its scheme' }),
  date: (): Format => ({ holds: isDate, expected: 'a date such as 2026-01-02' }),
  'date-time': (): Format => ({ holds: isDateTime, expected: 'a date and time such as 2026-01-02T03:04:05Z' }),
  ipv4: (): Format => ({ holds: isIpv4, expected: 'an IPv4 address' }),
  ipv6: (): Format => ({ holds: isIpv6, expected: 'an IPv6 address' }),
  hostname: (): Format => ({ holds: isHostname, expected: 'a host name' }),
};
