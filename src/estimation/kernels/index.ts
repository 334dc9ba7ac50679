// The engine's dense algebra, in AssemblyScript for WebAssembly's SIMD. `../workspace.ts` is the way in. Only plain
// IEEE operations are used, with no fused multiply-add, so every processor gives the same bits.
export { estimate, innovate, propagate, update } from './filter';
export { decorrelate, factoriseAmbiguities, searchAmbiguities } from './lambda';
export { releaseAll, take } from './memory';
