name: Test

# On main, the workflow that publishes the page calls this one first.
on:
  push:
    branches-ignore: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache@v5
        with:
          path: ~/.cache/foothold
          key: tools-${{ runner.os }}-${{ hashFiles('xtask/src/wasm.rs', 'xtask/wasm-bindgen/**') }}
      # With the stated minimum installed, the checks build with it too.
      - run: rustup toolchain install --profile minimal "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)"
      - run: bash .ci/run
