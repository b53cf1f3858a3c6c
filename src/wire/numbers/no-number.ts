/**
 * NaN, for the rare branch of a hot function. V8 knows nothing of a global variable that a branch has never loaded, so
 * `NaN` there would make it box the doubles of the other branches. A call that has never run is left out instead.
 */
export function noNumber(): number {
  return NaN;
}
