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
        # A Linux bundle runs only where the C library is as new as that of the system that built it.
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"

      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          xargs sudo apt-get install -y -qq xvfb xdotool < packaging/debian-packages.txt
      - if: runner.os == 'Windows'
        run: choco install nsis --no-progress

      - run: python run.py --installer

      - name: Install and start it
        if: runner.os == 'Linux'
        run: sudo bash packaging/try_deb.sh
      - name: Install and start it
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          Start-Process (Get-Item dist\evplanner-*-setup.exe).FullName /S -Wait
          $folder = "$env:LOCALAPPDATA\Programs\evplanner"
          & "$folder\evplanner.exe" --self-test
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
