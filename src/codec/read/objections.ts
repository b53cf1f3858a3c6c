// Reports what a check objects to. Whatever of that quotes a secret is withheld.

import { LONGEST_REASON } from '../../errors/describe.js';
import type { Secrecy } from '../../errors/disclosure.js';
import type { PathSegment } from '../../errors/path.js';
import { shortened } from '../../errors/shorten.js';
import { timeIn } from '../../registry/constraints/keywords.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { isBareRecord } from '../rules/collections.js';
import type { Finding } from '../rules/secrecy.js';
import { MAX_ISSUES } from './problems.js';
import { quotingSecrets } from './quoted-secrets.js';
import type { Run, Spot, Words } from './run.js';
import { type Blamed, type Objection, segmentOf, wirePath } from './verdicts.js';
import { messageFor } from './wording.js';

const REFUSED = 'The value does not pass its check.';
const WITHHELD = `${REFUSED} The reason is withheld, because it quotes a writeOnly value.`;

/** The JSON kind of a value that has been read, as near as it shows. */
export function kindOfValue(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'bigint') return 'number';
  return Array.isArray(value) || value instanceof Set ? 'array' : typeof value;
}

/** All that a check's `params` can show. Nothing where they hold an object that is no plain data, such as an instance. */
function textsIn(params: unknown): string[] | undefined {
  const texts: string[] = [];
  // A Set visits what is added to it on the way, and each object once.
  const parts = new Set([params]);
  for (const part of parts) {
    if (Array.isArray(part)) for (const item of part) parts.add(item);
    else if (isBareRecord(part)) for (const own of Object.entries(part as object).flat()) parts.add(own);
    else if (Object(part) !== part) texts.push(String(part ?? ''));
    else if (Number.isNaN(timeIn(part))) return undefined;
    else texts.push((part as Date).toJSON());
  }
  return texts;
}

/** A shorter secret is found in a longer code by chance, as the first letter of a repeated password is. */
const SHORTEST_IN_CODE = 4;

type QuoteTest = (secrecy: Secrecy, atMark: Finding) => boolean;

/** Collects the texts of one verdict, which are searched together once the reading is over. */
function quoteTester(run: Run, value: unknown, spot: Spot, shortest: number): (texts: readonly string[]) => QuoteTest {
  const all: string[] = [];
  const found = new Map<boolean, ReadonlySet<number>>();
  return (texts: readonly string[]): QuoteTest => {
    const places = texts.map((text: string): number => all.push(text) - 1);
    return (secrecy: Secrecy, atMark: Finding): boolean => {
      // A value that cannot be looked through, such as one of a second copy, may hold any secret.
      const find = (isSecret: boolean): ReadonlySet<number> =>
        attempt((): ReadonlySet<number> => quotingSecrets(all, run, value, spot, atMark, isSecret, shortest)) ??
        new Set(all.keys());
      return places.some((place: number): boolean =>
        remember(found, secrecy === 'secret' && spot.below.length > 0, find).has(place),
      );
    };
  };
}

/** Tests for what an objection may quote. Where its `params` cannot be looked through, any secret nearby counts. */
interface Quotes {
  readonly message: QuoteTest;
  readonly path: QuoteTest;
  readonly code: QuoteTest;
  readonly params: QuoteTest;
}

function isNearSecret(secrecy: Secrecy, atMark: Finding): boolean {
  return secrecy !== 'open' || atMark.secrecy !== 'open';
}

function wordsOf(
  { message = '', path, code, params }: Objection,
  rule: string,
  quotes: Quotes,
  secrecy: Secrecy,
  atMark: Finding,
): Words {
  const isWithheld = quotes.message(secrecy, atMark);
  const [isOwn, isDetailed] = [!isWithheld && message !== '', (code ?? params) !== undefined];
  const cause = {
    code: code === undefined || quotes.code(secrecy, atMark) ? rule : code,
    rule,
    ...(params !== undefined && !quotes.params(secrecy, atMark) && { params }),
    ...(isDetailed && path.length > 0 && !quotes.path(atMark.secrecy, atMark) && { field: String(path.at(-1)) }),
  };
  const text = isOwn ? shortened(message, LONGEST_REASON) : isWithheld ? WITHHELD : REFUSED;
  return { text, cause, isOwn, isExact: isOwn && isDetailed };
}

/** `rule` is the option that the check was given as. */
export function reportObjections(
  run: Run,
  objections: readonly Objection[],
  rule: string,
  value: unknown,
  spot: Spot,
): void {
  const [inTexts, inCodes] = [quoteTester(run, value, spot, 1), quoteTester(run, value, spot, SHORTEST_IN_CODE)];
  for (const objection of objections.slice(0, Math.max(0, MAX_ISSUES - run.problems.length))) {
    const { message = '', path, code = rule, params } = objection;
    const blamed: Blamed = { strangers: [], value };
    const onWire = wirePath(value, path, blamed);
    const below = [...spot.below, ...(run.isByProperty ? path.map(segmentOf) : onWire)];
    const inParams = params === undefined ? [] : attempt((): string[] | undefined => textsIn(params));
    const quotes: Quotes = {
      message: inTexts([message]),
      path: inTexts(blamed.strangers),
      code: (code.length < SHORTEST_IN_CODE ? inTexts : inCodes)([code]),
      params: inParams === undefined ? isNearSecret : inTexts(inParams),
    };
    if (path.length > 0) run.waiting?.withdraw(spot.at, blamed.value);
    run.problems.push({
      cause: { code, rule },
      at: spot.at,
      below,
      shownBelow: (atMark: Finding): readonly PathSegment[] =>
        quotes.path(atMark.secrecy, atMark) ? spot.below : below,
      expected: 'a value that passes its check',
      received: path.length === 0 ? kindOfValue(value) : 'another value',
      describe: wordsOf.bind(undefined, objection, rule, quotes),
      followsField: run.waiting !== undefined || rule === 'asyncCheck',
      message: blamed.field && messageFor(blamed.field.type, code),
    });
  }
}
