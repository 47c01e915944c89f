name: CI

on:
  push:
    branches: [main]
  pull_request:
  # release.yml runs these checks before it publishes.
  workflow_call:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's browsers.
    container: node:20-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          # The release check builds earlier commits.
          fetch-depth: 0
      - run: bash .ci/run
        env:
          TEST262_REPO: https://github.com/tc39/test262
          # In a container, git would refuse a checkout that another user owns.
          GIT_CONFIG_COUNT: 1
          GIT_CONFIG_KEY_0: safe.directory
          GIT_CONFIG_VALUE_0: "*"
          # Firefox does not run as root in another user's home.
          HOME: /root

  # The README's commands, on the systems that .ci/run does not cover.
  commands:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        node: [20, 26]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm run test262:sync
      - run: npm start
      - run: npm test
