export { allConfs as allConfsTuned } from "../index.js";
