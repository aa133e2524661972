// Questions about a project.

export { confList, confNames, findModules, findRoot, isInside, loadPlugins } from "../project/index.js";
