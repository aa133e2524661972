# To get a note on each merge request, put the access token of a project or a bot (role Reporter, scope api)
# in the CI/CD variable AGC_COMMENT_TOKEN: masked, and not protected.
agc:
  image: node:22
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  variables:
    GIT_DEPTH: 0 # every branch, with its history: `releaseBranch` needs both
  artifacts:
    when: always
    expose_as: agc review
    paths: [agc-review.html]
  before_script:
    - |
      if [ -f package-lock.json ]; then npm ci; fi
      [ -x node_modules/.bin/agc ] || { echo "Add agc to package.json, and commit package-lock.json."; exit 1; }
      export PATH="$PWD/node_modules/.bin:$PATH"
    - |
      if [ "$CI_PROJECT_ID" != "$CI_MERGE_REQUEST_PROJECT_ID" ]; then
        git fetch --quiet "$CI_MERGE_REQUEST_PROJECT_URL.git" '+refs/heads/*:refs/remotes/origin/*' ||
          echo "The fork's own branches decide which builds are released."
      fi
  script:
    - |
      # The first is set only in a merged results pipeline, where HEAD has the target branch merged in.
      base=${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-$CI_MERGE_REQUEST_DIFF_BASE_SHA}
      agc diff --all --quiet --git "$base" --format html > "$CI_PROJECT_DIR/agc-review.html"
      page=$CI_JOB_URL/artifacts/file/agc-review.html
      agc diff --all --quiet --git "$base" --format markdown --page-url "$page" > agc.md
    - |
      node --input-type=module <<'JS'
      import { readFileSync } from "node:fs";
      const { env } = process;
      const skip = (why) => (console.log(`No note: ${why}.`), process.exit(0));
      async function api(path, method = "GET", data) {
        const headers = { "PRIVATE-TOKEN": env.AGC_COMMENT_TOKEN, "Content-Type": "application/json" };
        const response = await fetch(env.CI_API_V4_URL + path, { method, headers, body: JSON.stringify(data) });
        if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${await response.text()}`);
        return response.json();
      }
      if (!env.AGC_COMMENT_TOKEN) skip("AGC_COMMENT_TOKEN is not set, as in a fork");
      const request = `/projects/${env.CI_MERGE_REQUEST_PROJECT_ID}/merge_requests/${env.CI_MERGE_REQUEST_IID}`;
      const commit = env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA || env.CI_COMMIT_SHA;
      if ((await api(request)).sha !== commit) skip("a newer commit has it");
      const marker = `<!-- ${env.CI_JOB_NAME} review -->`;
      const me = await api("/user");
      let ours;
      for (let page = 1; !ours; page++) {
        const notes = await api(`${request}/notes?sort=asc&per_page=100&page=${page}`);
        if (notes.length === 0) break;
        ours = notes.find((note) => note.author.id === me.id && note.body.startsWith(marker));
      }
      const body = `${marker}\n${readFileSync("agc.md", "utf8")}`;
      await (ours ? api(`${request}/notes/${ours.id}`, "PUT", { body }) : api(`${request}/notes`, "POST", { body }));
      JS
    - agc check --exact --deny-warnings
