# Publishes the playground. Choose "GitHub Actions" as the source under Settings, Pages.
name: pages
on:
  push:
    branches: [main]
  workflow_dispatch:

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: rustup default 1.95 && rustup target add wasm32-unknown-unknown
      - run: npm ci --ignore-scripts && npm run build
        working-directory: editors/web
      - uses: actions/upload-pages-artifact@v5
        with:
          path: editors/web/dist
      - id: deploy
        uses: actions/deploy-pages@v5
