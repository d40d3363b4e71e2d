/** The WebAssembly of each file of `assembly/`, by its name. The build writes `compiled.js`. */
export declare const COMPILED: Readonly<Record<string, Uint8Array>>;
