name: agc

on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # every branch, with its history: `releaseBranch` needs both
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - name: Install the agc that package.json pins
        run: |
          if [ -f package-lock.json ]; then npm ci; fi
          [ -x node_modules/.bin/agc ] || { echo "Add agc to package.json, and commit package-lock.json."; exit 1; }
          echo "$PWD/node_modules/.bin" >> "$GITHUB_PATH"
      # HEAD is the pull request merged into its base, so HEAD^1 is that base, even in a later re-run.
      - name: Write the review page
        run: agc diff --all --quiet --git HEAD^1 --format html > "$RUNNER_TEMP/agc-review.html"
      - id: page
        uses: actions/upload-artifact@v7
        with:
          name: agc-review.html
          path: ${{ runner.temp }}/agc-review.html
          archive: false
          overwrite: true
      - name: Describe the change
        env:
          PAGE: ${{ steps.page.outputs.artifact-url }}
        run: |
          agc diff --all --quiet --git HEAD^1 --format markdown --page-url "$PAGE" > "$RUNNER_TEMP/agc.md"
          cat "$RUNNER_TEMP/agc.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Comment on the pull request
        # A fork's token cannot comment. Its reviewers read the job's summary.
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
          MARKER: <!-- ${{ github.workflow }} review -->
        run: |
          newer=$(git rev-list --ignore-missing "HEAD..origin/$GITHUB_HEAD_REF")
          [ -z "$newer" ] || { echo "A newer commit has the comment."; exit 0; }
          issues="repos/$GITHUB_REPOSITORY/issues"
          ours='.[] | select(.user.login == "github-actions[bot]" and (.body | startswith(env.MARKER))) | .id'
          id=$(gh api --paginate "$issues/$NUMBER/comments" --jq "$ours" | tail -n 1)
          if [ -n "$id" ]; then to=(PATCH "$issues/comments/$id"); else to=(POST "$issues/$NUMBER/comments"); fi
          { echo "$MARKER"; cat "$RUNNER_TEMP/agc.md"; } | gh api --method "${to[@]}" --field body=@- --silent
      - name: Check that the builds match their sources
        run: agc check --exact --deny-warnings
