export type * from "./build.js";
