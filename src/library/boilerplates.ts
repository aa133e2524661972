// Finding boilerplates, and making projects from them.

export {
  agcHome as home,
  type Boilerplate,
  boilerplateSource as source,
  type CreateOptions,
  clonedBoilerplates as cloned,
  create,
  installBoilerplate as install,
  installedBoilerplates as installed,
  listBoilerplates as list,
  newBoilerplate as start,
  type Param,
  readRecipe,
  type Step,
  uninstallBoilerplate as uninstall,
  updateBoilerplate as update,
  withBoilerplate as open,
} from "../scaffold/index.js";
