// Questions about a project.

export { type Choice, chooseConfs, suffixTerms } from "../project/choice.js";
export { confList, confName, confNames, findModules, findRoot, isInside, loadPlugins } from "../project/index.js";
export { labelsOf } from "../project/labels.js";
export { seemsWrittenForAgileConf } from "../store/agile-conf.js";
