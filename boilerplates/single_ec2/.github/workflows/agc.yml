# Fails a pull request whose builds do not match their sources, and comments with what the builds change.
name: agc

on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: agc-${{ github.ref }}
  cancel-in-progress: true

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the diff reads the base branch
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm install --global agile-conf@1
      - name: Check that the builds match their sources
        run: agc check
      - name: Describe the change
        run: |
          agc diff --all --git "origin/$GITHUB_BASE_REF" --format markdown > "$RUNNER_TEMP/agc.md"
          cat "$RUNNER_TEMP/agc.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Comment on the pull request
        # A fork's token cannot comment. Its reviewers read the job's summary.
        if: github.event.pull_request.head.repo.full_name == github.repository
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        run: gh pr comment "$NUMBER" --edit-last --create-if-none --body-file "$RUNNER_TEMP/agc.md"
