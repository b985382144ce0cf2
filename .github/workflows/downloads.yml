# For a tag such as v1.2.3: the installer, the portable zip, the wheel and their checksums.
name: Downloads

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11" # it compiles the bytecode for the Python in the downloads
      - run: sudo apt-get update && sudo apt-get install --yes nsis
      - run: python -m pip install ".[release]"
      - run: python -m scripts.release all --tag "$GITHUB_REF_NAME" ${DIGEST:+--sha256 "$DIGEST"}
        env:
          DIGEST: ${{ vars.PYTHON_ZIP_SHA256 }}
      - uses: actions/upload-artifact@v5
        with:
          name: downloads
          path: dist/
          if-no-files-found: error
