// Nest's mapped types load class-validator and class-transformer from node_modules, unless the bundler has followed
// them. Without the application's copies they drop decorators in silence, and they keep no link to restore them by.
import { DefinitionError } from '../../../errors/errors.js';
import { isDeclared } from '../../../registry/declarations/store.js';
import { prototypeChain } from '../../../registry/support/prototypes.js';
import type { Class } from '../../../registry/types/type-node.js';
import type { Handler, Parameter } from './handlers.js';
import { isOnDisk } from './loading.js';
import { canReadRules, validationRulesOf } from './optional-peers.js';
import peers from './peers.cjs';
import { wasTransformerSplit } from './transformer-copies.js';

const MAPPED_NAME = /^((Partial|Pick|Omit)(ClassType|TypeClass|ObjectType)|Intersection[A-Z])/;

function lostPackageOf(base: Class): string | undefined {
  if (!MAPPED_NAME.test(base.name) || isDeclared(base.prototype)) return undefined;
  if (canReadRules() && !isOnDisk('class-validator') && validationRulesOf(base).length === 0) return 'class-validator';
  return wasTransformerSplit() ? 'class-transformer' : undefined;
}

export function checkMappedTypes(handlers: readonly Handler[]): void {
  if (!peers.isBundled) return;
  for (const { metatype } of handlers.flatMap(({ parameters }: Handler): readonly Parameter[] => parameters)) {
    const lineage = typeof metatype === 'function' ? (prototypeChain(metatype) as Class[]) : [];
    const lost = lineage.slice(1).map(lostPackageOf).find(Boolean);
    if (lost === undefined) continue;
    throw new DefinitionError(
      `${lineage[0].name} extends one of Nest's mapped types, which may not see the bundle's ${lost}, and then drops ` +
        'its decorators. Import the mapped type from classwire/nest, or leave all packages out of the bundle.',
    );
  }
}
