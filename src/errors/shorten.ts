/** Cuts the middle out of a text that is too long. Neither half ends within a surrogate pair. */
export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const half = longest >> 1;
  const head = text.slice(0, half).replace(/[\ud800-\udbff]$/, '');
  const tail = text.slice(-half).replace(/^[\udc00-\udfff]/, '');
  // A slice would keep the whole text alive.
  return [...head, '…', ...tail].join('');
}
