// Every way in which an application may answer differently after a step of its migration. docs/nest.md has the same list.
export const DIFFERENCES = {
  reported: 'Whatever a warning at start-up names.',
  instance: 'A handler gets an instance with its defaults and converted values, even without `transform: true`.',
  fields:
    'A request sets only fields with `@Json`, and a response has only those, even without `whitelist` or an interceptor. `@Json` counts as `@Expose`, and the key of a `readOnly` field is skipped, never forbidden.',
  types: 'A value of the wrong type is a 400, even where no rule objects.',
  rules: "class-validator's rules run even without a `ValidationPipe`.",
  wording:
    "The default 400 names a field by its wire path, and words a wrong type or an unknown key in classwire's way.",
  spelling: 'A key in another letter case, with no exact one beside it, is a 400.',
  text: 'Text from a query or a form is converted by type: `false` is false, and one value is enough for an array.',
  empty: 'An empty value in a query or a form is absent for an optional field, unless that is a string with no format.',
  serializeOptions: '`@SerializeOptions` applies even without `ClassSerializerInterceptor`.',
  mismatch:
    "A route's declared type takes a row by property names and shows no field of a subclass. A result with none of its fields is a 500.",
  values:
    "In a body with a declared class, bytes are base64, a Map is an object and a Set is an array. A scalar takes its field's type where that loses nothing. NaN, an invalid Date and a Promise are a 500.",
  propertyNames: 'GraphQL and gRPC know a field by its property, unless `@Expose({ name })` stays beside `@Json`.',
  lines: 'An async iterable is sent as JSON Lines, also on Nest 10 and 11.',
};
