/** Gives nothing for a text that is no absolute URL. */
export function parseUrl(text: string, Url: typeof URL = URL): URL | undefined {
  try {
    // Asking first spares each wrong value the cost of an exception. Older browsers cannot be asked, and Node 20 says no
    // to any text in Latin-1 once the call is optimised.
    return Url.canParse?.(text) === false && !/[\x80-\xff]/.test(text) ? undefined : new Url(text);
  } catch {
    return undefined;
  }
}
