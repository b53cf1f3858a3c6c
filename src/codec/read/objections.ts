// Reports what a check objects to. Whatever of that quotes a secret is withheld.

import { LONGEST_REASON } from '../../errors/describe.js';
import type { Secrecy } from '../../errors/disclosure.js';
import type { PathSegment } from '../../errors/path.js';
import { shortened } from '../../errors/shorten.js';
import { timeIn } from '../../registry/constraints/keywords.js';
import { messageIn } from '../../registry/constraints/rule.js';
import { attempt } from '../../registry/support/attempt.js';
import { remember } from '../../registry/support/memo.js';
import { withoutNull } from '../../registry/types/type-node.js';
import { isBareRecord } from '../rules/collections.js';
import type { Finding } from '../rules/secrecy.js';
import { MAX_ISSUES } from './problems.js';
import { quotingSecrets } from './quoted-secrets.js';
import type { Run, Spot, Words } from './run.js';
import { type Blamed, type Objection, wirePath } from './verdicts.js';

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

/** The texts of one verdict, which are searched together once the reading is over. */
class Quotes {
  readonly #texts: string[] = [];
  readonly #found = new Map<boolean, ReadonlySet<number>>();
  readonly #search: (texts: readonly string[], atMark: Finding, isSecret: boolean) => ReadonlySet<number>;
  readonly #isBelowMark: boolean;

  constructor(run: Run, value: unknown, spot: Spot) {
    this.#isBelowMark = spot.below.length > 0;
    // A value that cannot be looked through, such as one of a second copy, may hold any secret.
    this.#search = (texts: readonly string[], atMark: Finding, isSecret: boolean): ReadonlySet<number> =>
      attempt((): ReadonlySet<number> => quotingSecrets(texts, run, value, spot, atMark, isSecret)) ??
      new Set(texts.keys());
  }

  /** Gives the test of whether one of these quotes a secret. */
  add(texts: readonly string[]): (secrecy: Secrecy, atMark: Finding) => boolean {
    const places = texts.map((text: string): number => this.#texts.push(text) - 1);
    return (secrecy: Secrecy, atMark: Finding): boolean => {
      const find = (isSecret: boolean): ReadonlySet<number> => this.#search(this.#texts, atMark, isSecret);
      return places.some((place: number): boolean =>
        remember(this.#found, secrecy === 'secret' && this.#isBelowMark, find).has(place),
      );
    };
  }
}

function reportObjection(
  run: Run,
  objection: Objection,
  rule: string,
  value: unknown,
  spot: Spot,
  quotes: Quotes,
): void {
  const { message = '', path, code, params } = objection;
  const blamed: Blamed = { strangers: [], value };
  const below = [...spot.below, ...wirePath(value, path, blamed)];
  const paramTexts = params === undefined ? [] : attempt((): string[] | undefined => textsIn(params));
  const [inMessage, inPath, inCode, inParams] = [
    [message],
    blamed.strangers,
    code === undefined ? [] : [code],
    paramTexts ?? [],
  ].map(quotes.add, quotes);
  const isDetailed = (code ?? params) !== undefined;
  const describe = (secrecy: Secrecy, atMark: Finding): Words => {
    const isWithheld = inMessage(secrecy, atMark);
    const isOwn = !isWithheld && message !== '';
    const showsParams =
      paramTexts === undefined ? secrecy === 'open' && atMark.secrecy === 'open' : !inParams(secrecy, atMark);
    const showsField = isDetailed && path.length > 0 && !inPath(atMark.secrecy, atMark);
    const cause = {
      code: code === undefined || inCode(secrecy, atMark) ? rule : code,
      rule,
      ...(params !== undefined && showsParams && { params }),
      ...(showsField && { field: String(path.at(-1)) }),
    };
    const text = isOwn ? shortened(message, LONGEST_REASON) : isWithheld ? WITHHELD : REFUSED;
    return { text, cause, isOwn, isExact: isOwn && isDetailed };
  };
  if (path.length > 0) run.waiting?.withdraw(spot.at, blamed.value);
  run.problems.push({
    cause: { code: code ?? rule, rule },
    at: spot.at,
    below,
    shownBelow: (atMark: Finding): readonly PathSegment[] => (inPath(atMark.secrecy, atMark) ? spot.below : below),
    expected: 'a value that passes its check',
    received: path.length === 0 ? kindOfValue(value) : 'another value',
    describe,
    followsField: run.waiting !== undefined || rule === 'asyncCheck',
    message: blamed.field && messageIn(withoutNull(blamed.field.type).rules, code ?? rule),
  });
}

/** `rule` is the option that the check was given as. */
export function reportObjections(
  run: Run,
  objections: readonly Objection[],
  rule: string,
  value: unknown,
  spot: Spot,
): void {
  const quotes = new Quotes(run, value, spot);
  for (const objection of objections.slice(0, Math.max(0, MAX_ISSUES - run.problems.length)))
    reportObjection(run, objection, rule, value, spot, quotes);
}
