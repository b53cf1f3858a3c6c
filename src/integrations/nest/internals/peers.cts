// The optional packages, as the application's own code gets them: from the bundle, if it is in one. A bundler follows
// `require` only with a literal name, and lets a package be missing only if that very call stands in a `try`.

/** Nothing where `require` fails, as it also does for an external package in some bundles of ES modules. */
function required(name: string): unknown {
  try {
    switch (name) {
      case 'class-validator':
        return require('class-validator');
      case 'class-validator/cjs/validation/ValidationUtils.js':
        return require('class-validator/cjs/validation/ValidationUtils.js');
      case 'class-transformer':
        return require('class-transformer');
      case 'class-transformer/cjs/storage.js':
        return require('class-transformer/cjs/storage.js');
      case 'class-transformer/cjs/TransformOperationExecutor.js':
        return require('class-transformer/cjs/TransformOperationExecutor.js');
      case '#class-transformer/esm5/storage.js':
        return require('#class-transformer/esm5/storage.js');
      case '#class-transformer/esm5/TransformOperationExecutor.js':
        return require('#class-transformer/esm5/TransformOperationExecutor.js');
      case '#class-transformer/esm2015/storage.js':
        return require('#class-transformer/esm2015/storage.js');
      case '#class-transformer/esm2015/TransformOperationExecutor.js':
        return require('#class-transformer/esm2015/TransformOperationExecutor.js');
      case '@nestjs/microservices':
        return require('@nestjs/microservices');
      case '@nestjs/websockets':
        return require('@nestjs/websockets');
      default:
        return undefined;
    }
  } catch {
    return undefined;
  }
}

export = {
  required,
  /** A bundler's `module` has no file of its own. */
  isBundled: module.filename === undefined,
  /** The file that is running, where that is a CommonJS one. */
  file: typeof __filename === 'string' ? __filename : undefined,
};
