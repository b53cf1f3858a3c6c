declare module 'class-validator/cjs/validation/ValidationUtils.js' {
  export const ValidationUtils: import('./package.js').MessageModule['ValidationUtils'];
}
