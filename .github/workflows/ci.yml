name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # .ci/versions needs the oldest and the newest. The last in the list becomes python3.
          python-version: |
            3.10
            3.14
            3.11
      - run: bash .ci/run
        env:
          # Ubuntu's chromium package only installs a snap, and the runner already has Chrome.
          ENTAIL_BROWSER: google-chrome
