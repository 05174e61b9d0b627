name: CI
on: [push, pull_request]
permissions:
  contents: read

jobs:
  # The reference data are not public, so this needs a Debian runner that has them in ../shared.
  test:
    if: github.event_name == 'push'
    runs-on: [self-hosted, linux, x64]
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: .ci/run

  archives:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: packaging/release
      - run: packaging/check linux-x64
      - uses: actions/upload-artifact@v4
        with:
          name: archives
          path: artifacts/release
