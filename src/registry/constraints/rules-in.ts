// Turns options into rules. Equal rules are one object, so that the types that have them are one too.
import { Trie } from '../support/memo.js';
import { fixedDateBound, KEYWORDS, keywordRule } from './keywords.js';
import type { Bound, Keyword, Rule, Rules, Tidy, TidyRule } from './rule.js';

const TIDIES: Record<Tidy, TidyRule['tidy']> = {
  trim: (text: string): string => text.trim(),
  lowerCase: (text: string): string => text.toLowerCase(),
  upperCase: (text: string): string => text.toUpperCase(),
};
const TIDY_NAMES = /* @__PURE__ */ Object.keys(TIDIES) as Tidy[];
const KEYWORD_NAMES = /* @__PURE__ */ Object.keys(KEYWORDS) as Keyword[];

const known = new Trie<Rule>();

function interned(rule: Rule, given: unknown): Rule {
  const entry = known
    .child(given)
    .child(rule.name)
    .child(rule.kind === 'clean' && rule.mayGiveNull);
  entry.value ??= rule;
  return entry.value;
}

function isSet(option: unknown): boolean {
  return option !== undefined && option !== false;
}

function ruleOfKeyword(name: Keyword, limit: unknown): Rule {
  if (typeof limit === 'function')
    return interned({ kind: 'moving', name: name as Bound, family: 'dates', limitOf: limit as () => unknown }, limit);
  return fixedDateBound(name, limit) ?? keywordRule(name, limit as number);
}

const OTHER_NAMES: Record<Exclude<keyof Rules, Keyword | Tidy>, true> = {
  clean: true,
  check: true,
  asyncCheck: true,
  messages: true,
};

/** Most fields have none, and this is quicker than asking for each. */
export function namesRule(options: Rules): boolean {
  for (const name in options) if (name in KEYWORDS || name in TIDIES || name in OTHER_NAMES) return true;
  return false;
}

/** The rules among options that have been checked, in the order in which they run. */
export function rulesIn(options: Rules, takesNull: boolean): Rule[] {
  const { clean, check, asyncCheck, messages } = options;
  const rules: Rule[] = [];
  for (const name of TIDY_NAMES)
    if (options[name]) rules.push(interned({ kind: 'tidy', name, family: 'strings', tidy: TIDIES[name] }, name));
  if (clean) rules.push(interned({ kind: 'clean', name: 'clean', clean, mayGiveNull: takesNull }, clean));
  for (const name of KEYWORD_NAMES) if (isSet(options[name])) rules.push(ruleOfKeyword(name, options[name]));
  if (check) rules.push(interned({ kind: 'check', name: 'check', check }, check));
  if (asyncCheck) rules.push(interned({ kind: 'check', name: 'asyncCheck', check: asyncCheck }, asyncCheck));
  if (messages) rules.push(interned({ kind: 'messages', name: 'messages', messages }, messages));
  return rules;
}

/** Whether a rule says which kind of value it is for. */
export function impliesType(options: Rules): boolean {
  return [...KEYWORD_NAMES, ...TIDY_NAMES].some((name: Keyword | Tidy): boolean => isSet(options[name]));
}
