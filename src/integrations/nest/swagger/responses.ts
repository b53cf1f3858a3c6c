// Documents the `type` of each route's `@JsonResponse`.

import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import { DEFAULT_VIEW, viewOf } from '../../../registry/fields/view.js';
import { remember } from '../../../registry/support/memo.js';
import {
  type ClassNode,
  classNode,
  containsType,
  type TypeNode,
  withoutNull,
} from '../../../registry/types/type-node.js';
import { componentReference, copyOf, type JsonSchema } from '../../../schema/dialect.js';
import { usualForm } from '../../../schema/form.js';
import * as swagger from '../../swagger/metadata.js';
import type { Handler } from '../internals/handlers.js';
import * as keys from '../internals/metadata-keys.js';
import type { JsonModuleOptions, JsonResponseOptions } from '../options.js';
import { responseOf, serializeOptionsOf } from '../responses/routes.js';
import { JSON_LINES } from '../responses/streaming.js';
import { documentIfDeclared, modelFor, modelsOfQuery } from './classes.js';
import { componentName, componentOf } from './components.js';
import { type Mode, modeOf } from './modes.js';
import { typeSchema } from './property.js';

/** By status. */
type Responses = Record<string, swagger.Notes | undefined>;

const WITHOUT_BODY = [204, 205, 304];

/** Nothing for a route that does not answer with its result as JSON. */
function statusOf({ method }: Handler): number | undefined {
  const noted = (key: string): number | undefined => Reflect.getMetadata(key, method);
  const status = noted(keys.HTTP_CODE) ?? (noted(keys.METHOD) === keys.POST ? 201 : 200);
  return WITHOUT_BODY.includes(status) || [keys.SSE, keys.REDIRECT, keys.RENDER].some(noted) ? undefined : status;
}

/** The groups that a request chooses may be any, so those routes get the components with all fields. */
function modeOfRoute(route: Handler, response: JsonResponseOptions): Mode {
  const serialize = serializeOptionsOf(route);
  const { groups = serialize?.groups, version = serialize?.version } = response;
  const view = typeof groups === 'function' ? DEFAULT_VIEW : viewOf({ groups, version });
  return modeOf({ ...usualForm('output'), view }, false);
}

/** The compiler plugin notes `Object` for a type that it cannot name, and a generic class without its arguments. */
function describesBody(notes: swagger.Notes | undefined, type: TypeNode): boolean {
  if (notes?.schema ?? notes?.content ?? notes?.standardSchema) return true;
  const named = swagger.innermostType(notes?.type);
  const item = withoutNull(type.kind === 'list' ? type.item : type);
  const isBare = item.kind === 'class' && item.args.length > 0 && item.prototype.constructor === named;
  return named !== undefined && named !== Object && named !== Array && !isBare;
}

/** What the compiler records of a result whose class it does not name. */
const UNTOLD = /^(Promise|Observable|Array|Object)$/;

/** The plugin notes a handler's return type by a bare `@ApiResponse`, so only its notes on classes betray it. */
function mayBeInferred(notes: swagger.Notes | undefined, { owner, name }: Handler, type: TypeNode): boolean {
  const named = swagger.innermostType(notes?.type);
  if (typeof named !== 'function' || notes?.description) return false;
  const returned: { name: string } | undefined = Reflect.getMetadata('design:returntype', owner.prototype, name);
  if (returned !== undefined && !UNTOLD.test(returned.name) && returned !== named) return false;
  const hasPluginNotes = (inner: TypeNode): boolean =>
    inner.kind === 'class' && swagger.pluginFactoryOf(inner.prototype.constructor) !== undefined;
  return hasPluginNotes(classNode(named.prototype)) || containsType(type, hasPluginNotes);
}

/** Adds the models that the response refers to. */
function withResponse(route: Handler, given: Responses, options: JsonModuleOptions, models: object[]): Responses {
  const { owner, method, name } = route;
  const [status, response] = [statusOf(route), responseOf(route, options)];
  if (status === undefined || response.type === undefined) return given;
  const type = resolveCallType(response.type);
  const ofClass: Responses = Reflect.getMetadata(swagger.RESPONSES, owner) ?? {};
  const noted = given[status];
  const own = mayBeInferred(noted, route, type)
    ? { ...noted, type: undefined, ...ofClass[status] }
    : (noted ?? ofClass[status]);
  // Swagger would put an empty response in the place of the controller's.
  if (describesBody(own, type)) return { ...given, [status]: own };
  if (own === undefined && Object.keys(given).some((other: string): boolean => other.startsWith('2'))) return given;
  const refer = (inner: ClassNode, mode: Mode): JsonSchema => {
    const component = componentOf(inner, mode);
    models.push(modelFor(component));
    return componentReference(componentName(component));
  };
  const isStreamed = Reflect.get(method, Symbol.toStringTag) === 'AsyncGeneratorFunction';
  const sent = isStreamed && type.kind === 'list' ? type.item : type;
  const schema = copyOf(typeSchema(sent, modeOfRoute(route, response), refer));
  const { type: _, isArray: __, ...words } = { description: '', ...own } as swagger.Notes;
  // Nest sends a string as it is.
  const isText = (sent.kind === 'string' || (sent.kind === 'enum' && !isStreamed)) && schema.type === 'string';
  const namesMedia = [method, owner].some((target: object): boolean => Reflect.hasMetadata(swagger.PRODUCES, target));
  const body =
    isStreamed || (isText && !namesMedia)
      ? { content: { [isText ? 'text/plain' : JSON_LINES]: { schema } } }
      : { schema };
  // Under SWC, Swagger adds the plugin's `@throws` only to a route with no documented success.
  const thrown = (swagger.pluginFactoryOf(owner)?.()[name]?.responses ?? []) as swagger.Notes[];
  const failures = thrown.map(({ status: key, ...notes }: swagger.Notes): unknown[] => [key, notes]);
  return { ...Object.fromEntries(failures), ...given, [status]: { ...words, ...body } };
}

/** By each of classwire's records, the one whose place it has taken. */
const givenResponses = new WeakMap<Responses, Responses | undefined>();

function describeRoute(route: Handler, options: JsonModuleOptions, models: object[]): void {
  const found: Responses | undefined = Reflect.getMetadata(swagger.RESPONSES, route.method);
  const given = found && givenResponses.has(found) ? givenResponses.get(found) : found;
  for (const notes of Object.values(given ?? {})) documentIfDeclared(swagger.innermostType(notes?.type));
  const before = given ?? {};
  const responses = withResponse(route, before, options, models);
  if (responses !== before) givenResponses.set(responses, given);
  const wanted = responses === before ? given : responses;
  if (wanted !== found) Reflect.defineMetadata(swagger.RESPONSES, wanted, route.method);
}

/** The classes of a route with `@ApiExcludeEndpoint` stay out of the document. */
function isListed({ method }: Handler): boolean {
  return !Reflect.getMetadata(swagger.EXCLUDED_ROUTE, method)?.disable;
}

/** By controller: what `@ApiExtraModels` has recorded. */
const givenModels = new WeakMap<object, readonly object[]>();

/**
 * Swagger goes through a controller's extra models just before its routes. So nothing is described unless it asks, and a
 * method that several controllers inherit is described for each in turn.
 */
export function documentResponses(routes: readonly Handler[], options: JsonModuleOptions): void {
  const byOwner = new Map<object, Handler[]>();
  for (const route of routes) remember(byOwner, route.owner, (): Handler[] => []).push(route);
  for (const [owner, own] of byOwner) {
    const given = remember(givenModels, owner, (): object[] => [
      ...(Reflect.getMetadata(swagger.EXTRA_MODELS, owner) ?? []),
    ]);
    const forEach = (visit: (model: object) => void): void => {
      given.forEach(documentIfDeclared);
      const models = [...given];
      for (const route of own.filter(isListed)) {
        describeRoute(route, options, models);
        models.push(...modelsOfQuery(route));
      }
      new Set(models).forEach(visit);
    };
    Reflect.defineMetadata(
      swagger.EXTRA_MODELS,
      Object.defineProperty([...given], 'forEach', { value: forEach }),
      owner,
    );
  }
}
