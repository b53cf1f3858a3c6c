import { addExtension, type Extension } from '../../registry/extensions.js';
import type { WriteRule } from '../../registry/rules.js';
import { hasMethods, UNDECLARED_ENTITY } from './recognize.js';

const SEQUELIZE: Extension = {
  writeRule: (prototype: object): WriteRule | undefined =>
    hasMethods(prototype, 'getDataValue', 'setDataValue') ? UNDECLARED_ENTITY : undefined,
};

/** From now on, a model that declares no fields is only written as a type that is named. Others need no call. */
export function useSequelize(): void {
  addExtension(SEQUELIZE);
}
