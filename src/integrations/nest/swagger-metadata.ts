// Where @nestjs/swagger keeps what it knows of a class. The package itself is never imported.

export const PROPERTY_LIST = 'swagger/apiModelPropertiesArray';
export const PROPERTY = 'swagger/apiModelProperties';
export const HIDDEN = 'swagger/apiModelPropertyHidden';
export const EXTRA_MODELS = 'swagger/apiExtraModels';
export const SCHEMA = 'swagger/apiSchema';
/** The static method that Swagger's compiler plugin adds, and that Swagger calls before it reads the above. */
export const FACTORY = '_OPENAPI_METADATA_FACTORY';

export type Notes = Record<string, unknown>;
export type Factory = () => Record<string, Notes>;

/** The plugin's factories, where classwire's has taken their place. */
export const pluginFactories = new WeakMap<object, Factory | undefined>();

export function pluginFactoryOf(type: object): Factory | undefined {
  return pluginFactories.has(type) ? pluginFactories.get(type) : Object.getOwnPropertyDescriptor(type, FACTORY)?.value;
}
