name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's Chromium and qemu, and tests the tarball in Node 20.
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - name: Let git clone the checkout, which belongs to the runner's user
        run: git config --global --add safe.directory "*"
      - name: Install Deno
        run: npm install --global "deno@$(node -p 'require("./deno.json").toolchain.deno')"
      - run: .ci/run
      - uses: actions/upload-artifact@v7
        with:
          name: packages
          path: |
            dist/jsr/
            dist/*.tgz
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: read
      id-token: write # JSR takes this in place of a secret.
    steps:
      - uses: actions/checkout@v6
      - name: Check that the tag names this version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version deno.json)"
      - name: Install Deno
        run: npm install --global "deno@$(jq -r .toolchain.deno deno.json)"
      - uses: actions/download-artifact@v8
        with:
          name: packages
          path: dist
      - name: Publish the files that were tested
        run: deno publish
        working-directory: dist/jsr
