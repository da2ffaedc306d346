name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  # Every check, on Debian.
  all:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      # The cluster's tests make network namespaces.
      options: --privileged --init
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  # The README's commands, with only what each system comes with.
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/setup-python@v5
        with:
          python-version: '3.12'
      - if: runner.os == 'macOS'
        run: brew install libomp
      - run: python -m pip install numpy numba numexpr
      - run: npm run bench -- --quick
      # Without CI, a test that needs a missing program is skipped.
      - run: env -u CI npm test
