export { JsonResponse } from './json-response.js';
export { IntersectionType, OmitType, PartialType, PickType } from './mapped-types.js';
export { JsonModule } from './module.js';
export type { JsonModuleAsyncOptions, JsonModuleOptions, JsonPipeOptions, JsonResponseOptions } from './options.js';
export { JsonPipe } from './pipe.js';
