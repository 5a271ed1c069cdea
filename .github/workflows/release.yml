# A tag such as v0.1.0 gives a draft release. A run by hand only builds the files.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Platforms are named as VS Code names them. An older Linux asks for an older glibc.
        include:
          - { platform: linux-x64, runner: ubuntu-22.04, binary: desc }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm, binary: desc }
          - { platform: darwin-x64, runner: macos-15-intel, binary: desc }
          - { platform: darwin-arm64, runner: macos-latest, binary: desc }
          - { platform: win32-x64, runner: windows-latest, binary: desc.exe }
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      PLATFORM: ${{ matrix.platform }}
      BINARY: target/release/${{ matrix.binary }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - name: Build
        run: |
          rustup toolchain install stable --profile minimal --no-self-update
          cargo +stable build --release --locked --bin desc
      - name: Check the samples
        run: '"$BINARY" check samples'
      - name: Hold the version against the tag
        if: github.ref_type == 'tag'
        run: test "$("$BINARY" --version)" = "desc ${GITHUB_REF_NAME#v}"
      - name: Pack the binary
        run: |
          name="desc-$PLATFORM"
          mkdir dist "$name"
          cp -R "$BINARY" LICENSE README.md samples "$name"
          if [[ "$RUNNER_OS" == Windows ]]; then
            7z a "dist/$name.zip" "$name"
          else
            tar -czf "dist/$name.tar.gz" "$name"
          fi
      - uses: actions/setup-python@v5
        with:
          python-version: "3.10"
      # On Linux it builds in a container, for an older glibc than the runner's.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --out wheel --target-dir target/wheel
          manylinux: "2_28"
          rust-toolchain: stable
      - name: Try the wheel
        run: |
          python -m pip install --no-index wheel/*.whl
          test "$(desc --version)" = "$("$BINARY" --version)"
          desc check samples
          python -c 'import desc_lang; assert desc_lang.load("samples/office.des").check()[1].witness'
          cp wheel/*.whl dist
      - name: Pack the extension
        working-directory: editors/vscode
        run: |
          npm ci
          npm run package -- --server "../../$BINARY" --target "$PLATFORM" --out "../../dist/desc-$PLATFORM.vsix"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum desc* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes desc* SHA256SUMS
