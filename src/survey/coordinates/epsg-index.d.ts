// Keeps the compiler from inferring a type for eight megabytes of JSON.
declare module 'epsg-index/all.json' {
  const entries: unknown;
  export default entries;
}
