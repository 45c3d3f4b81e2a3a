name: Benchmarks

on:
  workflow_dispatch:
    inputs:
      runner:
        description: The runner's label, such as ubuntu-24.04, ubuntu-24.04-arm or macos-15
        default: ubuntu-24.04-arm
        required: true
      words:
        description: Time only the rows that hold all these words

permissions:
  contents: read

jobs:
  peers:
    runs-on: ${{ inputs.runner }}
    timeout-minutes: 90
    env:
      RUSTUP_TOOLCHAIN: stable
      WORDS: ${{ inputs.words }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - shell: bash
        working-directory: benches/peers
        run: |
          read -ra words <<<"$WORDS"
          cargo run --release --locked -- --native "${words[@]}" | tee results.md "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v6
        with:
          name: results-${{ inputs.runner }}
          path: benches/peers/results.md
