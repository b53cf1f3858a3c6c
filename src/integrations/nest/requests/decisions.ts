// What follows from a parameter and its pipes alone. Nest hands both over with each call.
import type { PipeTransform } from '@nestjs/common';
import { perRevision } from '../../../registry/support/revision.js';
import type { Chain } from '../internals/pipes-consumer.js';
import { claimOf, type Site } from './claim.js';
import type { Claim } from './read.js';

interface Decision extends Omit<Chain, 'value'> {
  readonly claim: Claim | undefined;
}

/** Request-scoped pipes are new in each call, so not every decision can be kept. */
const MOST_KEPT = 8;

function areSame(a: readonly PipeTransform[], b: readonly PipeTransform[]): boolean {
  return a.length === b.length && a.every((pipe: PipeTransform, index: number): boolean => pipe === b[index]);
}

function isFor({ metadata: known, before, after }: Decision, chain: Chain): boolean {
  const { type, data, metatype, schema } = chain.metadata;
  const isSameParameter =
    known.type === type && known.data === data && known.metatype === metatype && known.schema === schema;
  return isSameParameter && areSame(before, chain.before) && areSame(after, chain.after);
}

/** Gives the `claimOf` each parameter of one handler. */
export function claimFinder(site: Site): (chain: Chain) => Claim | undefined {
  const kept = perRevision((): Decision[] => []);
  return (chain: Chain): Claim | undefined => {
    const decisions = kept();
    for (const decision of decisions) if (isFor(decision, chain)) return decision.claim;
    const { metadata, before, after } = chain;
    const claim = claimOf(metadata, [...before, ...after], site);
    if (decisions.length < MOST_KEPT) decisions.push({ metadata: { ...metadata }, before, after, claim });
    return claim;
  };
}
