/** `xtask/release.js` writes this above the worker: the release's id, and each file's hash by its path. */
declare const RELEASE: { id: string; files: Record<string, string> };
