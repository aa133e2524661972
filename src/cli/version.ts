declare const PACKAGE_VERSION: string;

/** The bundler fills this in from package.json. */
export const VERSION: string = typeof PACKAGE_VERSION === "string" ? PACKAGE_VERSION : "unbundled";
