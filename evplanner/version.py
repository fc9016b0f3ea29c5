"""The release number, which the package, the installers and exported workbooks all read."""

VERSION = "0.3.0"
