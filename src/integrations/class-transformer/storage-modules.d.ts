declare module 'class-transformer/*/storage.js' {
  export const defaultMetadataStorage: unknown;
}

declare module '#class-transformer/*' {
  export const defaultMetadataStorage: unknown;
}
