// What a team does all day, each as a share of a cold build.
import { appendFileSync, cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeFiles, writeFleet } from "./fleet.mjs";
import { agc, cold, newFolder, ROUNDS, remove, row, time, within } from "./jobs.mjs";
import { median, run, seconds, watchSeconds } from "./measure.mjs";

const COLD = "a cold build";
const fleetOf = (services) => writeFleet(newFolder(), services, 25);

function rebuilds(size, services, [unchanged, edited], rounds) {
  const fleet = fleetOf(services);
  let edits = 0;
  const after = (file, words = "build --all") => ({
    ...agc(fleet, words),
    prepare() {
      // The second build reads the outputs once more; from then on their change times vouch for them.
      for (let turn = 0; turn < 2; turn++) seconds(agc(fleet, "build --all"));
      if (file) appendFileSync(join(fleet, file), `edit${++edits}: 1\n`);
    },
  });
  within(`${size}: a rebuild with no change`, after(), cold(fleet), COLD, unchanged, rounds);
  within(`${size}: one template edited`, after("app007/proxy.cfg.tpl"), cold(fleet), COLD, edited, rounds);
  within(`${size}: one module.yaml edited`, after("app008/module.yaml"), cold(fleet), COLD, edited, rounds);
  return { fleet, after };
}

export async function rebuild() {
  const { fleet, after } = rebuilds("6,000 files", 40, [0.2, 0.35], ROUNDS);
  within(
    "the first rebuild after a cold build",
    { ...agc(fleet, "build --all"), prepare: () => seconds(cold(fleet)) },
    cold(fleet),
    COLD,
  );
  within("`diff --all` after one edit", after("app007/proxy.cfg.tpl", "diff --all"), cold(fleet), COLD, 0.5);
  const build = median(Array.from({ length: ROUNDS }, () => seconds(cold(fleet))));
  const edited = [join(fleet, "app007/proxy.cfg.tpl"), join(fleet, "_builds/test-9/10/app007/proxy.cfg")];
  const watch = await watchSeconds(agc(fleet, "watch --all"), ...edited, ROUNDS * 2);
  row("`watch --all`, one template edited", `${(watch / build).toFixed(2)} of ${COLD}: ${time(watch)}`);
  remove(rebuilds("60,000 files", 400, [0.15, 0.2], 3).fleet);
}

export function checks() {
  const [fleet, checked] = [fleetOf(40), fleetOf(40)];
  seconds(cold(fleet));
  within("`check`", agc(fleet, "check"), cold(fleet), COLD);
  within("`lint`", agc(fleet, "lint"), cold(fleet), COLD, 3);
  if (!process.env.OPENAPI) return;
  cpSync(process.env.OPENAPI, join(checked, "_schemas"), { recursive: true });
  writeFiles(checked, { ".agcrc.yaml": "validate: {kubernetes: [_schemas]}\n" });
  within("a cold build with 1,000 Kubernetes documents checked", cold(checked), cold(fleet), COLD, 1.5);
}

export function review() {
  const [fleet, other] = [fleetOf(40), fleetOf(40)];
  seconds(cold(fleet));
  const author = ["-c", "user.name=bench", "-c", "user.email=bench@example.test"];
  for (const words of [
    ["init", "-q"],
    ["add", "-A"],
    [...author, "commit", "-qm", "Build"],
  ])
    run(["git", ...words], fleet);
  const values = join(fleet, "project.yaml");
  writeFileSync(values, readFileSync(values, "utf8").replace("retail", "wholesale"));
  within("`diff --why`, 1,000 files changed", agc(fleet, "diff --all --git HEAD --why"), cold(other), COLD, 4);
  const { length } = run(agc(fleet, "diff --all --git HEAD --format html").command, fleet, "pipe");
  row("the review page for that", `${(length / 1e6).toFixed(2)} MB`, "under 5 MB", length < 5e6);
}

export function start() {
  const fleet = fleetOf(40);
  const node = { cwd: fleet, command: [process.execPath, "-e", "0"] };
  for (const command of ["id", "where"])
    within(`\`agc ${command}\``, agc(fleet, `${command} -e test-0`), node, "`node -e 0`", 1.6, ROUNDS * 8);
}
