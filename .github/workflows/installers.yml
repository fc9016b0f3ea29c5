name: Installers

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        include:
          # A Linux bundle runs only where the C library is as new as that of the system that built it.
          - os: ubuntu-latest
            container: ubuntu:22.04
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      # In a container, setup-python would take the runner's own Python, which needs the runner's C library.
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - if: runner.os == 'Linux'
        env:
          DEBIAN_FRONTEND: noninteractive
        run: |
          apt-get update -qq
          xargs apt-get install -y -qq software-properties-common xvfb xauth xdotool < packaging/debian-packages.txt
          add-apt-repository -y ppa:deadsnakes/ppa
          apt-get install -y -qq python3.11-venv libpython3.11
          ln -s /usr/bin/python3.11 /usr/local/bin/python
      - if: runner.os == 'Windows'
        run: choco install nsis --no-progress

      - run: python run.py --installer

      - name: Install and start it
        if: runner.os == 'Linux'
        run: bash packaging/try_deb.sh
      - name: Install and start it
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist\evplanner-*-setup.exe).FullName /S -Wait
          $folder = "$env:LOCALAPPDATA\Programs\evplanner"
          & "$folder\evplanner.exe" --self-test
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          & "$folder\evplanner.exe" solve riverside --iterations 5 --report report.pdf
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          $window = Start-Process "$folder\evplanner-window.exe" riverside -PassThru
          Start-Sleep 15
          if ($window.MainWindowTitle -notlike "riverside*") { throw "The window did not open." }
          Stop-Process $window
      - name: Install and start it
        if: runner.os == 'macOS'
        run: |
          hdiutil attach dist/*.dmg -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/evplanner.app" /Applications/evplanner.app
          hdiutil detach "$RUNNER_TEMP/image"
          /Applications/evplanner.app/Contents/MacOS/evplanner --self-test
          open /Applications/evplanner.app
          sleep 15
          pkill -f MacOS/evplanner-window

      - uses: actions/upload-artifact@v4
        with:
          name: evplanner-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/*.deb
            dist/*.tar.xz
            dist/*-setup.exe
            dist/*.dmg
