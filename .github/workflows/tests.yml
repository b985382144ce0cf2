# The quick tests on every system, with the oldest Python that mdrdisk supports and the newest.
name: Tests

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

jobs:
  quick:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.x"]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          check-latest: ${{ matrix.python == '3.x' }}
      - name: Install mtools and fsck.fat, which judge the disks
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install --yes mtools dosfstools
      - run: python scripts/run.py test
