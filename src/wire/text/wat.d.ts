/** The build assembles a WebAssembly text file into the bytes of its module. */
declare module '*.wat' {
  const bytes: readonly number[];
  export default bytes;
}
