// multer keeps a request's files beside its body. Those that a field of the type `File` or `Blob` asks for join the body.

import { namesAt } from '../../../codec/form/keys.js';
import { isBareRecord } from '../../../codec/rules/collections.js';
import { placeOf } from '../../../codec/rules/place.js';
import { DefinitionError } from '../../../errors/errors.js';
import { resolveCallType } from '../../../registry/declared-types/resolve-type.js';
import type { FieldModel } from '../../../registry/fields/field-model.js';
import { isFile } from '../../../registry/support/files.js';
import { remember } from '../../../registry/support/memo.js';
import type { TypeNode } from '../../../registry/types/type-node.js';
import { argumentsInHand } from '../internals/interceptors-consumer.js';
import type { Chain } from '../internals/pipes-consumer.js';
import type { Claim } from './read.js';

declare const File: new (parts: unknown[], name: string, options: { type: string }) => object;

interface Upload {
  readonly fieldname: string;
  readonly originalname: string;
  readonly mimetype: string;
  readonly buffer?: Uint8Array;
}

/** `files` is a list, or has one for each key. */
function uploadsOf({ file, files }: { file?: Upload; files?: Upload[] | Record<string, Upload[]> }): Upload[] {
  if (file === undefined && files === undefined) return [];
  return [file, ...Object.values(files ?? {}).flat()].filter(
    (upload: Upload | undefined): upload is Upload => typeof upload?.fieldname === 'string',
  );
}

function takesFile({ type }: FieldModel): boolean {
  return placeOf([type])
    .within()
    .some((inner: TypeNode): boolean => inner.kind === 'class' && isFile(inner.prototype));
}

function fileOf({ buffer, originalname, mimetype }: Upload): object {
  if (buffer !== undefined) return new File([buffer], originalname, { type: mimetype });
  throw new DefinitionError(
    'A field takes a file that multer has not kept in memory. Use its memoryStorage, or take the file with @UploadedFile.',
  );
}

export function withUploads(chain: Chain, { type, transport }: Claim): Chain {
  const { value, metadata } = chain;
  if (metadata.type !== 'body' || metadata.data || transport !== 'http') return chain;
  const uploads = uploadsOf(Object(argumentsInHand()?.[0]));
  if (uploads.length === 0 || !isBareRecord(value)) return chain;
  const names = namesAt(placeOf([resolveCallType(type)]));
  const files = new Map<string, object[]>();
  for (const upload of uploads) {
    const [name] = names.cut({ path: `.${upload.fieldname}`, value: '', isAtTop: true });
    if (names.fieldsNamed(name).some(takesFile))
      remember(files, upload.fieldname, (): object[] => []).push(fileOf(upload));
  }
  if (files.size === 0) return chain;
  const entryOf = ([key, all]: [string, object[]]): [string, unknown] => [key, all.length === 1 ? all[0] : all];
  return { ...chain, value: { ...(value as object), ...Object.fromEntries([...files].map(entryOf)) } };
}
