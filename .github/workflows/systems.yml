# The README's two commands, on each system that the tool is written for.
name: Systems

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  readme:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - name: Run it on the sample
        run: dotnet run --project src/CoverPrune -- testdata/Shop -e
      - name: Run the tests
        if: ${{ !cancelled() }}
        run: dotnet test
