# A tag such as v1.2.3 publishes a release, and v1.2.3rc1 a pre-release. A run started by hand
# builds and tests, and publishes nothing. See docs/releasing.md.
name: release

on:
  push:
    tags: ["v[0-9]*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  PYTHON_VERSION: "3.13"

jobs:
  versions:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ env.PYTHON_VERSION }}
      - name: Check that the versions agree
        run: python tools/check_versions.py ${TAG:+"$TAG"}
        env:
          TAG: ${{ github.ref_type == 'tag' && github.ref_name || '' }}

  portable:
    needs: versions
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ env.PYTHON_VERSION }}
      - uses: actions/setup-node@v6
        with:
          node-version: "22"
          package-manager-cache: false
      - name: Build the sdist, and the pure wheel from it
        run: |
          python -m pip install build
          CCLSP_INTERPRETED=1 python -m build --outdir dist/release
      - name: Try the pure wheel
        run: |
          python -m pip install dist/release/*-py3-none-any.whl
          cclsp check --certify examples
      # The build fetches its toolchain with the runner's conda.
      - name: Build the extension and the playground
        run: |
          PATH=$PATH:$CONDA/condabin
          npm --prefix editors ci
          npm --prefix editors run vsix
          npm --prefix editors run web
          python tools/check_compiled.py dist/cclsp.vsix dist/web
      - name: Name them for the release
        run: |
          version=$(python tools/check_versions.py)
          cd dist
          cp cclsp.vsix "release/cclsp-$version.vsix"
          cp -r web "cclsp-playground-$version"
          python -m zipfile --create "release/cclsp-playground-$version.zip" "cclsp-playground-$version"
      - uses: actions/upload-artifact@v7
        with:
          name: release-portable
          path: dist/release/*
          if-no-files-found: error
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist/web
          retention-days: 30

  wheels:
    needs: versions
    strategy:
      fail-fast: false
      matrix:
        os: &systems
          - ubuntu-latest
          - ubuntu-24.04-arm
          - windows-latest
          - windows-11-arm
          - macos-15-intel
          - macos-latest
    runs-on: ${{ matrix.os }}
    timeout-minutes: 240
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ env.PYTHON_VERSION }}
      - name: Build and try each wheel, as pyproject.toml says
        run: |
          python -m pip install "cibuildwheel>=4.4,<4.5"
          python -m cibuildwheel --output-dir dist/wheels
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.os }}
          path: dist/wheels/*.whl
          if-no-files-found: error

  # Not in cibuildwheel's containers, for most of which Z3 has no wheel.
  suite:
    needs: wheels
    strategy:
      fail-fast: false
      matrix:
        os: *systems
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ env.PYTHON_VERSION }}
      - uses: actions/download-artifact@v8
        with:
          name: release-${{ matrix.os }}
          path: dist/wheels
      # The name cclsp on PyPI is someone else's, so pip may look for it only in this folder.
      - name: Install the wheel that fits
        run: |
          python -m pip download --no-index --no-deps --find-links dist/wheels --dest dist/chosen cclsp
          python -m pip install "$(echo dist/chosen/*.whl)[test]"
      - name: Run the suite
        run: pytest -n auto

  publish:
    if: github.event_name == 'push'
    needs: [portable, suite]
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: write # to create the release
    outputs:
      prerelease: ${{ steps.create.outputs.prerelease }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          merge-multiple: true
          path: release
      - name: Create the release
        id: create
        run: |
          if [[ $GITHUB_REF_NAME =~ ^v[0-9.]+$ ]]; then prerelease=false; else prerelease=true; fi
          echo "prerelease=$prerelease" >>"$GITHUB_OUTPUT"
          gh release create "$GITHUB_REF_NAME" release/* --verify-tag --generate-notes \
            --prerelease="$prerelease"
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}

  # Last, so that the release stands whatever happens here.
  pages:
    if: github.event.repository.has_pages && needs.publish.outputs.prerelease == 'false'
    needs: publish
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      pages: write # to deploy
      id-token: write # to show Pages where the deployment comes from
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
