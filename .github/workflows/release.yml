name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container:
      image: node:22-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v7
      - name: The tag names the package's version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"
      - run: .ci/run

  package:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      # npm trusts this workflow's identity, so no token is stored.
      id-token: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          # Trusted publishing needs npm 11.5.1 or later, which Node 24 includes.
          node-version: 24
      - run: npm ci
      # Provenance is refused unless the package names the repository that built it.
      - run: npm pkg set repository.type=git repository.url="git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: npm publish --access public

  image:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      packages: write
    steps:
      - uses: actions/checkout@v7
      - run: |
          image="ghcr.io/${GITHUB_REPOSITORY,,}"
          echo "$TOKEN" | docker login ghcr.io --username "$GITHUB_ACTOR" --password-stdin
          docker build --tag "$image:${GITHUB_REF_NAME#v}" --tag "$image:latest" .
          docker push --all-tags "$image"
        env:
          TOKEN: ${{ secrets.GITHUB_TOKEN }}
