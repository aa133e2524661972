export { compareNumbers, listBuilds, type StoredBuild } from "./list.js";
export { digestOf, formatManifest, MANIFEST, type Manifest, manifestOf } from "./manifest.js";
export { parseManifest } from "./parse-manifest.js";
export { type Folder, type FolderState, readFolder } from "./read-folder.js";
export { replaceFile } from "./replace-file.js";
export { type Verification, verify } from "./verify.js";
export { write } from "./write.js";
export { type WriteOptions, type WriteReport, writeBuilds } from "./write-builds.js";
export { type FolderOptions, writeFolder } from "./write-folder.js";
