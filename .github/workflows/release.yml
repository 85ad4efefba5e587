# Builds the extension and the wheel for each platform. Only the steps for x86-64 Linux have been run,
# and outside GitHub.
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
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.os }}
    permissions:
      contents: read
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: rustup default 1.95
      - run: npm ci --ignore-scripts && npm run package
        working-directory: editors/vscode
      # On Linux, packaging the extension has built the wheel too.
      - if: runner.os != 'Linux'
        run: |
          node ../editors/packaging/notices.mjs > NOTICES.txt
          pip install maturin==1.16.0 && maturin build --release --locked --out ../dist
        working-directory: server
      - run: pip install dist/*.whl && tfae check examples && cp editors/vscode/dist/*.vsix dist/
      - uses: actions/upload-artifact@v6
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
      - uses: actions/download-artifact@v7
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*.vsix ./*.whl
        env:
          GH_TOKEN: ${{ github.token }}
