import { implicitMember, type Member } from '../declarations/members.js';
import { ownProperties } from '../dispatch/extensions.js';

/** For `fields: 'all'`: adds the data properties of a new instance, and puts all members in that instance's order. */
export function withOwnProperties(members: readonly Member[], sample: object, prototype: object): Member[] {
  const byProperty = new Map(members.map((member: Member): [unknown, Member] => [member.property, member]));
  const meant = new Set(ownProperties(sample));
  const own = Object.entries(sample).flatMap(([property, value]: [string, unknown]): Member[] => {
    const declared = byProperty.get(property);
    if (declared !== undefined) return [declared];
    return typeof value === 'function' || !meant.has(property) ? [] : [implicitMember(property, prototype)];
  });
  return [...new Set([...own, ...members])];
}
