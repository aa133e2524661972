import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { AgcError } from "../../src/diagnostics/index.js";
import { openProject, render } from "../../src/index.js";

const VARIABLE_FILES = ["defaults/main.yml", "vars/main.yml"];

/** A role with one template, these defaults and any more files. */
export function role(template, defaults = "", more = {}) {
  return { "templates/main.j2": template, "defaults/main.yml": defaults, ...more };
}

/** What `render --dialect ansible` prints for a role, in this process. */
export async function renderRole(files) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "agc-role-")));
  try {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    const project = await openProject({ root, cwd: root, dialect: "ansible" });
    const rendered = await render(project, "templates/main.j2", {
      files: VARIABLE_FILES.filter((name) => name in files),
    });
    return Buffer.from(rendered.files.get("main").bytes).toString();
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** The same, or `null` if it is refused. Any other exception fails the test. */
export function renderRoleOrNull(files) {
  return renderRole(files).catch((error) => {
    if (error instanceof AgcError) return null;
    throw new Error(`${JSON.stringify(files)} crashed`, { cause: error });
  });
}
