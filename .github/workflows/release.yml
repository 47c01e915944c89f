name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]

permissions:
  contents: read

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
      id-token: write # for npm's provenance and trusted publishing
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check the tag
        run: |
          version=$(node -p 'require("./package.json").version')
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but package.json has version $version."
            exit 1
          fi
      - run: npm ci
      - name: Pack
        # npm accepts provenance only if `repository` is where this workflow runs.
        run: |
          npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
          npm pack
      - name: Publish to npm
        # As a trusted publisher, which npm allows only once a maintainer has published by hand.
        # npm adds provenance by itself if the repository is public.
        run: |
          version=${GITHUB_REF_NAME#v}
          if [ "$(npm view "erm-polyfill@$version" version 2>/dev/null)" = "$version" ]; then
            echo "::notice::erm-polyfill $version is on npm already."
          else
            npm publish ./erm-polyfill-*.tgz --access public
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: tarball
          path: erm-polyfill-*.tgz

  # A job of its own, so that only it may write to the repository.
  attach:
    needs: publish
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: tarball
      # An immutable release takes no file once it is published, so it is created with the tarball.
      - run: |
          if gh release view "$GITHUB_REF_NAME" > /dev/null 2>&1; then
            echo "::warning::The release $GITHUB_REF_NAME exists already, and is left as it is."
          else
            gh release create "$GITHUB_REF_NAME" ./erm-polyfill-*.tgz --verify-tag \
              --notes "See $GITHUB_SERVER_URL/$GH_REPO/blob/$GITHUB_REF_NAME/CHANGELOG.md"
          fi
