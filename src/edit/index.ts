export { next } from "./next.js";
export { rekey } from "./rekey.js";
