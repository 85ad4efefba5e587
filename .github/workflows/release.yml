# Builds the extension and the wheel for each platform. Only the Linux steps have been run, by hand.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The binary needs a glibc as new as its builder's, so Linux is not the latest.
        os: [ubuntu-22.04, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup default 1.95
      - run: npm ci --ignore-scripts && npm run package
        working-directory: editors/vscode
      - run: pip install maturin==1.16.0 && maturin build --release --locked --out ../dist
        working-directory: server
      - run: pip install dist/*.whl && tfae check examples && cp editors/vscode/dist/*.vsix dist/
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          path: dist/

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*.vsix ./*.whl
        env:
          GH_TOKEN: ${{ github.token }}
