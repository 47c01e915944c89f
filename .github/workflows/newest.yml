name: Newest tools

# A new version of a bundler can break a plugin of ours, and the locks would hide that.
on:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  plugins:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 45
    env:
      # In a container, git would refuse a checkout that another user owns.
      GIT_CONFIG_COUNT: 1
      GIT_CONFIG_KEY_0: safe.directory
      GIT_CONFIG_VALUE_0: "*"
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: bash .ci/install-debian
      - run: npm run test:newest
