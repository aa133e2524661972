export { type Boilerplate, boilerplateSource, listBoilerplates, withBoilerplate } from "./catalog.js";
export { type CreateOptions, create } from "./create.js";
export {
  agcHome,
  clonedBoilerplates,
  installBoilerplate,
  installedBoilerplates,
  newBoilerplate,
  uninstallBoilerplate,
  updateBoilerplate,
} from "./home.js";
export { type Param, readRecipe } from "./recipe.js";
export type { Step } from "./steps.js";
