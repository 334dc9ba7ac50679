/** `kernels/` as WebAssembly, in base 64. `bin/compile-kernels.js` writes it, before each build. */
export const KERNEL_BINARY: string;
