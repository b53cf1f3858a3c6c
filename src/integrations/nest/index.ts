export { IntersectionType, OmitType, PartialType, PickType } from '../mapped-types/index.js';
export { JsonModule } from './module.js';
export type { JsonModuleAsyncOptions, JsonModuleOptions, JsonPipeOptions, JsonResponseOptions } from './options.js';
export { JsonPipe } from './requests/pipe.js';
export { JsonResponse } from './responses/json-response.js';
