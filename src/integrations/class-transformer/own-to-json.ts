// A class that has both class-transformer's decorators and a `toJSON`. What either of them hides is hidden.
import { callToJSON, type ToJSON } from '../../codec/write/by-rule.js';
import type { Step } from './shape.js';
import type { Bag, TagEdit } from './target.js';

/** The objects whose `toJSON` is running, and may call `marshal` on them. */
const running = new Set<object>();

export function shownByToJSON(value: Bag): unknown {
  if (typeof value.toJSON !== 'function' || running.has(value)) return value;
  running.add(value);
  try {
    return callToJSON(value.toJSON as ToJSON, value);
  } finally {
    running.delete(value);
  }
}

/** Takes a value of `toJSON`'s result as it is. */
function finalStep(key: string): Step & { readonly isFinal: true } {
  const untouched = { declaredType: undefined, implicitType: undefined, transforms: [], isReserved: false };
  return { from: key, to: key, property: key, ...untouched, isFinal: true };
}

/** The steps for the keys that `toJSON` shows. A value that it has passed on unchanged gets its decorators. */
export function stepsWithin(
  shown: Bag,
  value: Bag,
  steps: readonly Step[],
  tag: TagEdit | undefined,
  isHidden: (property: string) => boolean,
): Step[] {
  const result = Object.keys(shown).flatMap((key: string): Step[] => {
    const step = steps.find(({ from }: Step): boolean => from === key);
    if (step !== undefined) return [Object.is(shown[key], value[key]) ? step : finalStep(key)];
    return isHidden(key) || Object.hasOwn(value, key) ? [] : [finalStep(key)];
  });
  // An exposed getter or method is no property that `toJSON` has left out.
  const isAdded = ({ from }: Step): boolean => !Object.hasOwn(value, from) || from === tag?.key;
  const isNew = (step: Step): boolean =>
    !result.some(({ from, to }: Step): boolean => to === step.to || from === step.from);
  return [...result, ...steps.filter(isAdded).filter(isNew)];
}
