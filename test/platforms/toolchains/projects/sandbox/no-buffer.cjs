// A script in a jsdom page has no Buffer, and no TextEncoder either.
delete globalThis.Buffer;
