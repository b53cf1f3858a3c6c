import { unionDecoder } from '../codec/kinds/union.js';
import { brought } from '../codec/read/brought.js';
import { nodeOfClass, ownTagsOf } from '../registry/declared-types/hierarchy.js';
import { tagging } from '../registry/declared-types/tagging.js';
import { withTagFields } from '../registry/model/tag-field.js';
import { withMembers } from '../registry/types/unions.js';

/** Whatever gives a class a tag calls this first. */
export function bringUnions(): void {
  tagging.withMembers = withMembers;
  tagging.withTagFields = withTagFields;
  brought.union = unionDecoder;
}

export function bringHierarchies(): void {
  bringUnions();
  tagging.nodeOfClass = nodeOfClass;
  tagging.ownTagsOf = ownTagsOf;
}
