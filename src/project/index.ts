export * from "./conf.js";
export * from "./extensions.js";
export type { Header } from "./header.js";
export * from "./modules.js";
export * from "./project.js";
export type { Settings } from "./settings.js";
export { SETTINGS_SHAPE } from "./settings-schema.js";
export * from "./sources.js";
export * from "./templates.js";
