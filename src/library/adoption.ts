// Making a project from folders of finished config.

export {
  type AdoptedFile,
  type Adoption,
  type AdoptOptions,
  planAdoption as plan,
  writeAdoption as write,
} from "../scaffold/adopt/index.js";
export { adoptionText as text } from "../scaffold/adopt/report.js";
