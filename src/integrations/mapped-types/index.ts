export { IntersectionType, OmitType, PartialType, PickType } from './functions.js';
